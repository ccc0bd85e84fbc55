//! The classic codes of integers, and the games of Karayel, Tarau and *When Lists Become Bits*.

mod integers;
