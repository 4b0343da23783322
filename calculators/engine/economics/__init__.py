"""The cash-flow ledger and everything that is read from it."""
