"""The builder's form of points and pools."""

from collections.abc import Iterable
from decimal import Decimal

from django import forms
from django.http import QueryDict

from courses.assignments.settings import MAX_DRAWS, MAX_POINTS, PointsAndPool, placing_faults, pools_are_fixed
from courses.models import Assignment, Item
from courses.scoring.pools import LETTERS
from courses.web.forms import ChangedFieldsOnlyMixin, add_faults


class ItemsForm(ChangedFieldsOnlyMixin, forms.Form):
    """Each problem's points and pool, and how many each student gets from each pool."""

    def __init__(self, assignment: Assignment, items: Iterable[Item], data: QueryDict | None) -> None:
        super().__init__(data, label_suffix="")
        self.assignment, self.items = assignment, list(items)
        self.pools_fixed = pools_are_fixed(assignment)
        for item in self.items:
            self.fields[f"points-{item.pk}"] = forms.DecimalField(
                min_value=0,
                max_value=MAX_POINTS,
                decimal_places=2,
                initial=Decimal(f"{item.points.normalize():f}"),
                # A problem added from another tab is not in this page's form.
                required=data is None or f"points-{item.pk}" in data,
                widget=forms.NumberInput({"aria-label": f"Points for {item}", "step": "any"}),
            )
            self.fields[f"pool-{item.pk}"] = forms.ChoiceField(
                choices=[("", "Everyone"), *((letter, f"Pool {letter}") for letter in LETTERS)],
                initial=item.pool,
                required=False,
                disabled=self.pools_fixed or (data is not None and f"pool-{item.pk}" not in data),
                widget=forms.Select({"aria-label": f"Who gets {item}"}),
            )
        for letter in self._pools:
            self.fields[f"draws-{letter}"] = forms.IntegerField(
                label=f"From pool {letter}, each student gets",
                min_value=1,
                max_value=MAX_DRAWS,
                initial=assignment.pool_draws.get(letter, 1),
                required=False,
                disabled=self.pools_fixed,
            )

    @property
    def _pools(self) -> list[str]:
        return sorted({item.pool for item in self.items} - {""})

    @property
    def rows(self) -> list[tuple[Item, forms.BoundField, forms.BoundField]]:
        return [(item, self[f"points-{item.pk}"], self[f"pool-{item.pk}"]) for item in self.items]

    @property
    def draws(self) -> list[tuple[forms.BoundField, int]]:
        return [(self[f"draws-{letter}"], sum(item.pool == letter for item in self.items)) for letter in self._pools]

    def _placing(self, item: Item) -> PointsAndPool:
        points = self.cleaned_data[f"points-{item.pk}"]
        return PointsAndPool(item.points if points is None else points, self.cleaned_data[f"pool-{item.pk}"])

    def clean(self) -> None:
        if not self.errors:
            add_faults(self, placing_faults({item: self._placing(item) for item in self.items}))

    @property
    def changed_placings(self) -> dict[int, PointsAndPool]:
        return {item.pk: new for item in self.items if (new := self._placing(item)) != (item.points, item.pool)}

    @property
    def chosen_draws(self) -> dict[str, int]:
        return {pool: count for pool in self._pools if (count := self.cleaned_data.get(f"draws-{pool}"))}
