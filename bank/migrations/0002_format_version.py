from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("bank", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="revision",
            name="format_version",
            field=models.PositiveSmallIntegerField(db_default=1, default=1),
        ),
        migrations.AddField(
            model_name="variant",
            name="format_version",
            field=models.PositiveSmallIntegerField(db_default=1, default=1),
        ),
    ]
