"""The subcommands of `kingpost`, one to a module."""
