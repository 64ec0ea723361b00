"""How sites and pages get into the store."""
