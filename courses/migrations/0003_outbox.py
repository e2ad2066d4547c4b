from typing import Any

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


def record_where_codes_were_mailed(apps: Any, editor: Any) -> None:
    """The address was not recorded. It is taken to be the present one, so that a later correction cancels the code."""
    places = apps.get_model("courses", "Enrolment").objects.filter(pk=models.OuterRef("enrolment"))
    mailed = apps.get_model("courses", "Invitation").objects.using(editor.connection.alias).exclude(mailed_at=None)
    mailed.update(mailed_to=models.Subquery(places.values("email")))


class Migration(migrations.Migration):
    dependencies = [
        ("courses", "0002_typing_and_corrections"),
    ]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="mailed_to",
            field=models.CharField(blank=True, max_length=254),
        ),
        migrations.CreateModel(
            name="OutgoingMail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("address", models.CharField(max_length=254)),
                (
                    "status",
                    models.CharField(
                        choices=[("waiting", "Waiting to be mailed"), ("sent", "Mailed"), ("failed", "Not mailed")],
                        default="waiting",
                        max_length=7,
                    ),
                ),
                ("fault", models.TextField(blank=True)),
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "send_after",
                    models.DateTimeField(blank=True, db_index=True, default=django.utils.timezone.now, null=True),
                ),
                (
                    "account",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "invitation",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mail",
                        to="courses.invitation",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.RunPython(record_where_codes_were_mailed, migrations.RunPython.noop),
    ]
