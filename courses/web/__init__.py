"""What the features' pages share: access, base forms, uploads, downloads and template tags."""
