"""A course's categories and what is in each, as one page saves them."""

from django import forms
from django.http import QueryDict

from courses.gradebook.categories import MAX_CATEGORIES, SAME_NAME, repeated_names, save_categories
from courses.models import Category, Course
from courses.web.forms import ChangedFieldsOnlyMixin, SiteFormMixin

BLANK_ROWS = 3


class AssignmentCategoriesForm(ChangedFieldsOnlyMixin, forms.Form):
    """The category of each assignment."""


class CategoryForm(SiteFormMixin, ChangedFieldsOnlyMixin, forms.ModelForm):  # type: ignore[type-arg]
    weight = forms.DecimalField(label="Weight (%)", min_value=0, max_value=100, decimal_places=2)
    drop_lowest = forms.IntegerField(label="Drop the lowest", min_value=0, max_value=100, required=False)
    remove = forms.BooleanField(required=False)

    class Meta:
        model = Category
        fields = ["name", "weight", "drop_lowest"]

    def clean_drop_lowest(self) -> int:
        return int(self.cleaned_data["drop_lowest"] or 0)

    @property
    def removed(self) -> bool:
        return bool(self["remove"].data)

    @property
    def wanted(self) -> bool:
        return not self.removed and bool(self.instance.pk or self["name"].data or self["weight"].data)


class CategoryForms:
    """The page's forms together: one for each category, and one that puts assignments in them.

    A row that another tab has added since this page was drawn is left as it is.
    """

    def __init__(self, course: Course, data: QueryDict | None) -> None:
        self.course, categories = course, list(course.categories.all())

        def row(category: Category, prefix: str) -> CategoryForm:
            sent = data if data and f"{prefix}-name" in data else None
            form = CategoryForm(sent, instance=category, prefix=prefix, use_required_attribute=False)
            if sent and not form.wanted:
                form.errors.clear()
            return form

        self.choices = [("", "None"), *((str(category.pk), category.name) for category in categories)]
        self.rows = [row(category, f"category-{category.pk}") for category in categories]
        blanks = min(BLANK_ROWS, MAX_CATEGORIES - len(categories))
        self.rows += [row(Category(course=course), f"new-{number}") for number in range(blanks)]
        self.assignments = list(course.assignments.filter(graded=True))
        self.placing = AssignmentCategoriesForm(data, label_suffix="")
        for assignment in self.assignments if categories else ():
            self.placing.fields[f"assignment-{assignment.pk}"] = forms.ChoiceField(
                label=assignment.title,
                choices=self.choices,
                initial=assignment.category_id,
                required=False,
                error_messages={"invalid_choice": "That category has been removed. Choose another."},
            )

    def is_valid(self) -> bool:
        kept = [form for form in self.rows if form.wanted]
        repeated = repeated_names(str(form["name"].value() or "") for form in kept)
        for form, is_repeated in zip(kept, repeated, strict=True):
            if form.is_bound and is_repeated:
                form.add_error("name", SAME_NAME)
        return self.placing.is_valid() and all(form.is_valid() for form in kept if form.is_bound)

    def save(self) -> None:
        moved = (name for name in self.placing.changed_data if name in self.placing.data)
        save_categories(
            self.course,
            [form.instance for form in self.rows if form.is_bound and form.wanted],
            [form.instance for form in self.rows if form.removed and form.instance.pk],
            {
                int(name.removeprefix("assignment-")): int(self.placing.cleaned_data[name] or 0) or None
                for name in moved
            },
        )
