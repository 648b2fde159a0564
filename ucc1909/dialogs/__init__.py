"""The conversations: charts, questions, repair and wording. Nothing here touches a network, a database or a clock."""
