from django.dispatch import Signal

# Sent inside the transaction that writes the marks, so that whatever follows from them commits with
# them. `jobs` has the id of each variant, with that of the bulk job that asked, if one did.
marked = Signal()
