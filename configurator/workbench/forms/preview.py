"""Completes a form's proposal, and works out what it would do before it goes into the draft."""

from collections.abc import Sequence
from functools import cached_property

from configurator.authoring.checks.root import engine_findings
from configurator.catalogue import Catalogue
from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError, Finding
from configurator.results import Diff, ExampleResult
from configurator.wording import series
from configurator.workbench.forms.examples import follow_in_examples
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.subjects import RootSource
from configurator.workbench.grids.missing_rows import find_missing_rows


class Preview:
    def __init__(self, proposal: Proposal) -> None:
        if not proposal.changes:
            raise ConfiguratorError("These answers change nothing.")
        self._before = proposal.root.library
        library, _ = proposal.compile()
        changed = RootSource(Sources(library.root.files, proposal.root.sources), library)
        in_examples = Proposal(changed)
        in_examples.edit(follow_in_examples(proposal, changed))
        self._after, self._warnings = in_examples.compile()
        self.changes = proposal.changes | in_examples.changes
        self.remarks = list(proposal.remarks)
        if tables := self._tables_that_lack_rows(proposal):
            self.remarks.append(f"Afterwards, fill in the rows that these tables offer: {series(tables)}.")
        if in_examples.changes:
            self.remarks.append("The examples, which record the answers that you expect, follow the change.")
        if proposal.first_day and proposal.first_day <= library.day:
            self.remarks.append("That day is not in the future, so the change holds as soon as you publish it.")

    def _tables_that_lack_rows(self, proposal: Proposal) -> list[str]:
        pairs = ((family.model, self._after.runtime(family.id).family) for family in proposal.families)
        return list(dict.fromkeys(gap.table.name for pair in pairs for gap in find_missing_rows(*pair)))

    @cached_property
    def diff(self) -> Diff:
        return Catalogue(self._before).diff(Catalogue(self._after))

    def new_findings(self, known: Sequence[Finding]) -> list[Finding]:
        """Lines may have moved, so findings are told apart without them."""

        def identity(finding: Finding) -> tuple[str, str, str]:
            return finding.code, finding.place.file, finding.message

        old = set(map(identity, known))
        return [each for each in (*self._warnings, *engine_findings(self._after)) if identity(each) not in old]

    def failing_examples(self) -> list[ExampleResult]:
        entries = self._after.entries
        changed = [name for name in entries if entries[name].files != self._before.entries[name].files]
        return [each for name in changed for each in Catalogue(self._after).test(name).examples if not each.passed]
