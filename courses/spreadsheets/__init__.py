"""Reads and writes tables as people save them. It runs without Django."""
