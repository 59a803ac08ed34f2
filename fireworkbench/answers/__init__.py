"""What a calculation tells its user, in a form that pages, reports and the command line share.

All text is plain. A single letter before an underscore takes a subscript when shown: "γ_R",
"M_Ed,fi".
"""

from fireworkbench._notation import figures
from fireworkbench.answers._answer import Answer, Result, Step, Table, Value
from fireworkbench.answers._answer import Cell as Cell
from fireworkbench.answers._answer import NoteSection as NoteSection
from fireworkbench.answers._answer import Verdict as Verdict
from fireworkbench.answers._answer import cell_text as cell_text
from fireworkbench.answers._beta import alpha_chart as alpha_chart
from fireworkbench.answers._beta import beta_axis as beta_axis
from fireworkbench.answers._beta import beta_chart as beta_chart
from fireworkbench.answers._beta import beta_clause as beta_clause
from fireworkbench.answers._beta import beta_layers as beta_layers
from fireworkbench.answers._beta import beta_text as beta_text
from fireworkbench.answers._beta import beta_value as beta_value
from fireworkbench.answers._beta import hundredths as hundredths
from fireworkbench.answers._beta import look_of as look_of
from fireworkbench.answers._beta import pf_value as pf_value
from fireworkbench.answers._beta import variables_table as variables_table
from fireworkbench.answers._html import VERDICTS as VERDICTS
from fireworkbench.answers._html import basis_html as basis_html
from fireworkbench.answers._html import cautions_html as cautions_html
from fireworkbench.answers._html import chart_html as chart_html
from fireworkbench.answers._html import charts_of as charts_of
from fireworkbench.answers._html import has_basis as has_basis
from fireworkbench.answers._html import headline_html as headline_html
from fireworkbench.answers._html import list_html as list_html
from fireworkbench.answers._html import reasons_html as reasons_html
from fireworkbench.answers._html import sentence_html as sentence_html
from fireworkbench.answers._html import steps_html as steps_html
from fireworkbench.answers._html import stylesheet as stylesheet
from fireworkbench.answers._html import table_html as table_html
from fireworkbench.answers._html import values_html as values_html
from fireworkbench.answers._outcome import answers_of, final

__all__ = ["Answer", "Result", "Step", "Table", "Value", "answers_of", "figures", "final"]
