//! Serialisation as a game of yes/no questions.
