"""Certificates for the servers that tests start."""

import shutil
import subprocess

import pytest


def self_signed(folder, name="IP:127.0.0.1"):
    """The paths of a new certificate and its key."""
    if not shutil.which("openssl"):
        pytest.skip("OpenSSL is not installed. Get it with: sudo apt-get install openssl")
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test".split()
    command += ["-addext", f"subjectAltName={name}", "-out", certificate, "-keyout", key]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key
