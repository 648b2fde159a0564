"""What an operator does with a complaint after its URN: examination, deadlines and the ladder of sanctions."""
