#!/usr/bin/env python
import sys

if __name__ == "__main__":
    try:
        from kingpost.cli import main
    except ModuleNotFoundError as error:
        sys.exit(f'{error.name} is missing. Run "make install", then use .venv/bin/python manage.py.')
    main()
