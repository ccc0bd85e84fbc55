//! The derive's output beside names that clash with its own.
#![deny(warnings)]

use gamecodec_tests::assert_code;

/// Uses every kind of attribute, with the names that the output is likeliest to use itself.
macro_rules! awkward_types {
    ($($krate:tt)*) => {
        #[derive(::gamecodec::GameCodec, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        #[game(validate = |_| true, $($krate)*)]
        pub struct Awkward<S, G> {
            #[game(range = 0..4)]
            pub r#type: ::std::primitive::u8,
            #[game(range = 0..=r#type, usually = 0)]
            pub sink: ::std::primitive::u8,
            pub source: S,
            #[game(len = r#type)]
            pub value: ::std::vec::Vec<G>,
            #[game(range = 0..=1, step = 1)]
            pub error: ::std::primitive::f32,
            #[game(skip)]
            pub player: ::std::primitive::bool,
        }

        #[derive(::gamecodec::GameCodec, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        #[game($($krate)*)]
        pub enum Choice {
            #[game(weight = 9)]
            Ok(#[game(one_of = ["a", "b"], usually = "a")] ::std::string::String),
            Err {
                #[game(alphabet = "ab", len = 1)]
                index: ::std::string::String,
                #[game(sorted, rice = 1)]
                scope: ::std::vec::Vec<::std::primitive::u8>,
                #[game(key(gamma), value(decimals = 1))]
                marks: ::std::collections::BTreeMap<::std::primitive::u8, ::std::primitive::f32>,
            },
        }
    };
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, reason = "these only stand in the way")]
mod clashing {
    mod core {}
    mod std {}
    mod gamecodec {}
    type Result = ();
    type Option = ();
    struct Ok;
    struct Err;
    struct None;
    struct usize;
    struct f64;
    struct str;
    const scope: () = ();
    const player: () = ();

    pub mod inner {
        pub use ::gamecodec as reexported;
    }

    awkward_types!();
}

mod renamed {
    awkward_types!(crate = super::clashing::inner::reexported);
}

#[test]
fn the_output_names_nothing_of_the_users() {
    macro_rules! check {
        ($module:ident) => {
            let value = $module::Awkward {
                r#type: 1,
                sink: 1,
                source: true,
                value: vec![false],
                error: 1.0,
                player: false,
            };
            assert_code(value, "01 1 1 0 1");
            assert_code($module::Choice::Ok("b".into()), "0 1");
            assert_code(
                $module::Choice::Err { index: "b".into(), scope: vec![], marks: [].into() },
                "1 1 10 10",
            );
        };
    }
    check!(clashing);
    check!(renamed);
}

#[test]
fn a_macro_may_supply_names_types_and_bounds() {
    macro_rules! gauge {
        ($name:ident, $max:ident, $type:ty, $range:expr, $end:expr, $step:literal, $words:expr, $usual:literal, $(#[$attribute:meta])*) => {
            #[derive(gamecodec::GameCodec, Debug, PartialEq)]
            struct $name {
                #[game(range = $range)]
                $max: $type,
                #[game(range = 0..=$max)]
                now: $type,
                #[game(range = 0..$end * 2)]
                double: $type,
                #[game(range = 0..=$end, step = $step)]
                float: f32,
                #[game(one_of = $words, usually = $usual)]
                word: String,
                $(#[$attribute])*
                last: $type,
            }
        };
    }
    gauge!(Gauge, most, u8, 0..4, 1 + 1, 2.0, ["a", "b"], "b", #[game(gamma)]);
    assert_code(Gauge { most: 1, now: 1, double: 3, float: 2.0, word: "b".into(), last: 0 }, "01 1 11 1 0 1");
}
