"""`penumbra check`: whether this machine's GPU and driver run Penumbra correctly."""
