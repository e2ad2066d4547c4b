import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("bank", "0001_initial"),
        ("courses", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="based_on",
            field=models.ForeignKey(
                blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="bank.revision"
            ),
        ),
        migrations.AddField(
            model_name="printrun",
            name="revisions",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="sitting",
            name="added_minutes",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="work",
            name="edits",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.CreateModel(
            name="SetAside",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("part", models.CharField(max_length=40)),
                ("text", models.TextField()),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("older", "Something newer had been typed on another page"),
                            ("replaced", "Replaced from a page that did not show it"),
                            ("unconfirmed", "Typed in the last seconds, and never confirmed"),
                            ("edited", "Stood until an edit in the last seconds"),
                            ("late", "Arrived after their time had ended"),
                        ],
                        max_length=11,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("dismissed", models.BooleanField(default=False)),
                (
                    "work",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="set_aside", to="courses.work"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "typing set aside",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Closure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("ended_at", models.DateTimeField()),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="closures", to="courses.assignment"
                    ),
                ),
                (
                    "enrolment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="closures", to="courses.enrolment"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("assignment", "enrolment"), name="one_closure_per_student")
                ],
            },
        ),
    ]
