"""A boat, her sea and her sensors. The physics takes nothing from the control laws."""
