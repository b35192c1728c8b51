"""The form's "Split by age"."""

from PySide6.QtWidgets import QCheckBox, QWidget

from gui.scenarios.panels.ages_form import AgesForm
from gui.state.document import Document
from gui.state.settings import usual_ages
from gui.style.theme import Look
from gui.widgets.basics import STRETCH, row, tip, tool_button
from gui.widgets.messages import attempt, present
from models.base.i18n import _
from models.catalog.countries import country_names
from models.editing.age_edits import with_ages
from models.project.ages import Ages


class AgesSwitch(QWidget):
    def __init__(self, document: Document, look: Look) -> None:
        super().__init__()
        self._document, self._look = document, look
        self._switched_off: Ages | None = None  # comes back when switched on again
        document.opened.connect(self._forget)
        self.switch = QCheckBox(_("Split by age"))
        self.switch.setAccessibleName(self.switch.text())
        self.switch.clicked.connect(self._switch)
        self.edit_button = tool_button(_("Edit"), self._edit, role="outlined")
        self.edit_button.setMaximumWidth(170)
        self.setLayout(row(self.switch, STRETCH, self.edit_button, margins=(4, 0)))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        ages, reason = self._document.scenario.ages, self._document.model.why_not_by_age
        self.switch.setChecked(ages is not None)
        if self._document.in_gesture:
            return
        self.switch.setToolTip(tip(reason))
        self.edit_button.setVisible(ages is not None)
        if ages:
            country = country_names().get(ages.country, "") if ages.country else ""
            groups = _("{count} groups…").format(count=len(ages.groups))
            self.edit_button.setText(" · ".join(filter(None, (country, groups))))

    def _forget(self) -> None:
        self._switched_off = None

    def _switch(self, on: bool) -> None:
        project, current, _selected = self._document.state
        self._switched_off = self._document.scenario.ages or self._switched_off
        ages = (self._switched_off or usual_ages(self._document.followed)) if on else None
        attempt(
            self,
            lambda: self._document.change_to(_("Split by age"), with_ages(project, current, ages)),
        )
        self._refresh()

    def _edit(self) -> None:
        present(AgesForm(self._document, self._look, self.window()))
