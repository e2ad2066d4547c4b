from django.db import migrations, models


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Tag", [("name", models.CharField(max_length=20, primary_key=True))]),
        migrations.CreateModel(
            "Token",
            [("id", models.UUIDField(primary_key=True)), ("tags", models.ManyToManyField("later_app.Tag"))],
        ),
        migrations.CreateModel("Offset", [("hours", models.IntegerField(primary_key=True))]),
    ]
