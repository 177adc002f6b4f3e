"""The functions that programs call. Heavy libraries are imported only by those that need them."""
