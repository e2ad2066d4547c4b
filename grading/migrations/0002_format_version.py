from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grading", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="markrequest",
            name="format_version",
            field=models.PositiveSmallIntegerField(db_default=1, default=1),
        ),
    ]
