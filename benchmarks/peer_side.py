"""The peers' side of `peers.py`, which runs this in their environment. It prints JSON.

Each function gives the job to time. The job gives the answer that is compared with ours.
"""

import contextlib
import io
import json
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

Job = Callable[[], Any]


def _beam() -> tuple[Any, Any, Any]:
    import openturns as ot

    ot.TBB.SetThreadsNumber(1)
    joint = ot.JointDistribution(
        [
            ot.LogNormalMuSigma(100, 10, 0).getDistribution(),
            ot.Normal(40, 4),
            ot.GumbelMuSigma(20, 6).getDistribution(),
        ]
    )
    g = ot.SymbolicFunction(["R", "G", "Q"], ["R - G - Q"])
    margin = ot.CompositeRandomVector(g, ot.RandomVector(joint))
    return ot, joint, ot.ThresholdEvent(margin, ot.Less(), 0)


def monte_carlo(blocks: int = 1000) -> Job:
    ot, _, event = _beam()

    def job() -> float:
        run = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        run.setBlockSize(10_000)
        run.setMaximumOuterSampling(blocks)
        run.setMaximumCoefficientOfVariation(0)
        run.run()
        return run.getResult().getProbabilityEstimate()

    return job


def monte_carlo_million() -> Job:
    return monte_carlo(100)


def form() -> Job:
    ot, joint, event = _beam()

    def job() -> float:
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint(joint.getMean())
        run = ot.FORM(solver, event)
        run.run()
        return run.getResult().getHasoferReliabilityIndex()

    return job


def protected_steel(step: float = 5) -> Job:
    from magnelPy.SFE.Capacity import EC3
    from magnelPy.SFE.FireCurve import ISO834

    seconds, thickness = np.arange(0, 7201.0, step), np.linspace(0.010, 0.040, 2000)

    def job() -> list[float]:
        steel = EC3.Temperature_LumpedMass_Protected_const(
            ISO834(seconds / 60), seconds, 125.9, 1700, 800, 0.2, thickness, n=2000
        )
        return steel[::100, -1].tolist()

    return job


def protected_steel_long_steps() -> Job:
    return protected_steel(30)


protected_steel_equal_steps = protected_steel_long_steps  # only our side changes its steps


def slab() -> Job:
    from magnelPy.SFE import ThermalTools

    # The function fails when it is given arguments, so its prompt and its file are stood in for.
    written = []
    ThermalTools.EC_concreteSlab_ISO834_UserInput = lambda: (0.2, 120, [120], "")
    ThermalTools.df_writeToExcel = lambda table, *_, **__: written.append(table)

    def job() -> list[float]:
        with contextlib.redirect_stdout(io.StringIO()):
            ThermalTools.EC_concreteSlab_ISO834(moisture=3)
        table = written.pop()
        return np.interp([0.01, 0.02, 0.03, 0.04, 0.05], table.index, table[120]).tolist()

    return job


def column() -> Job:
    """N and mm. Ten elements, the weak axis, and steps of 10 K until one has no equilibrium.

    OpenSeesPy's thermal steel is bilinear, so it is stiffer near yield than the Eurocode's law.
    """
    import openseespy.opensees as ops

    def job() -> float:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for node in range(11):
            ops.node(node + 1, 400.0 * node, 4.0 * np.sin(np.pi * node / 10))
        ops.fix(1, 1, 1, 0)
        ops.fix(11, 0, 1, 0)
        ops.uniaxialMaterial("Steel01Thermal", 1, 355.0, 210_000.0, 0.001)
        ops.section("FiberThermal", 1)
        for y in np.arange(-143.75, 150, 12.5):
            ops.fiber(y, 0.0, 2 * 19 * 12.5, 1)
        for side in (-1, 1):
            ops.fiber(side * 2.75, 0.0, 262 * 5.5, 1)
            ops.fiber(side * 11.5, 0.0, 2 * 27**2 * (1 - np.pi / 4), 1)  # the root fillets
        ops.geomTransf("Corotational", 1)
        ops.beamIntegration("Legendre", 1, 1, 3)
        for element in range(1, 11):
            ops.element("dispBeamColumnThermal", element, element, element + 1, 1, 1)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(11, -2e6, 0.0, 0.0)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", 1e-4, 30)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.2)
        ops.analysis("Static")
        ops.analyze(5)
        ops.loadConst("-time", 0.0)
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        ops.eleLoad("-ele", *range(1, 11), "-type", "-beamThermal", 1000.0, -150.0, 1000.0, 150.0)
        ops.integrator("LoadControl", 0.01)
        temperature = 20
        while temperature < 1000 and ops.analyze(1) == 0 and 0 < ops.nodeDisp(6, 2) < 200:
            temperature += 10
        return temperature + 5.0

    return job


def timed(job: Job, least: float = 2.0) -> tuple[float, Any]:
    """The median seconds of a job, over at least `least` seconds, and its answer."""
    seconds: list[float] = []
    while sum(seconds) < least or len(seconds) < 3:
        start = time.perf_counter()
        answer = job()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), answer


if __name__ == "__main__":
    print(json.dumps(timed(globals()[sys.argv[1]]())))
