"""The regulation as plain code. Nothing here touches a network, a database or a clock."""
