"""Django migrates only an app that has this module. A backup reads the models from the migrations."""
