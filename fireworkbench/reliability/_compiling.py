"""Compile the loops that draw random numbers now, so that no long run has to wait for them."""


def compile_kernels() -> None:
    """Draw once from each distribution that has a compiled loop."""
    from fireworkbench.reliability._compiled_draws import draw
    from fireworkbench.reliability._families import Gumbel, Lognormal, Normal
    from fireworkbench.reliability._variables import generator_for

    for family in Normal, Lognormal, Gumbel:
        draw({"x": family(1.0, 0.1)}, generator_for(0), 2)


PARTS = (compile_kernels,)
