"""The signal by which other apps act on marks as they are written."""

from django.dispatch import Signal

# Sent at the start of the transaction that writes marks. `jobs` has the id of each variant, with that of the
# bulk job that asked, if one did. A receiver returns a function, which is called once the marks are written,
# so that whatever follows from them commits with them.
marking = Signal()
