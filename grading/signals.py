from django.dispatch import Signal

# Sent with `variant_ids`, inside the transaction that writes the marks, so that whatever follows
# from them commits with them.
marked = Signal()
