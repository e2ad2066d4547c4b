"""Reading what students type. Nothing here sees a key, so no reading can depend on one."""
