use gamecodec_lambda::calculus::{Pattern, Term, Type};

#[test]
fn application_goes_left_and_arrows_go_right() {
    let [zero, one, two] = [0, 1, 2].map(Term::Var);
    assert_eq!(r"\.2 1 0".parse(), Ok(Term::lam((), Term::app(Term::app(two, one), zero))));
    assert_eq!("N->N->N".parse(), Ok(Type::arrow(Type::NAT, Type::arrow(Type::NAT, Type::NAT))));
}

#[test]
fn the_printer_writes_one_form() {
    let reprint = |text: &str| text.parse::<Term<Type>>().unwrap().to_string();
    assert_eq!(reprint(" λ (Nat → Nat) → (N -> N) . ((0) λN.0) "), r"\(N->N)->N->N.0 (\N.0)");
    assert_eq!(reprint(r"(\N.0) (1 2) 3"), r"(\N.0) (1 2) 3");
    assert_eq!("(N->N) -> N -> ?".parse::<Pattern>().unwrap().to_string(), "(N->N)->N->?");
}

#[test]
fn a_pattern_fixes_the_first_parameters() {
    let pattern: Pattern = "N->?".parse().unwrap();
    let fits = ["N", "N->N", "N->N->N", "(N->N)->N"].map(|text| pattern.matches(&text.parse().unwrap()));
    assert_eq!(fits, [false, true, true, false]);
}

#[test]
fn a_mistake_is_told_with_its_place() {
    let mistake = |text: &str| text.parse::<Term<Type>>().unwrap_err().to_string();
    assert_eq!(mistake(""), "expected a term at byte 0, found the end");
    assert_eq!(mistake(r"\.0"), "expected a type at byte 1, found `.`");
    assert_eq!(mistake("(0 x"), "expected a term at byte 3, found `x`");
    assert_eq!(mistake("0)"), "expected the end at byte 1, found `)`");
    assert_eq!(mistake(&"9".repeat(30)), "expected a smaller index at byte 0, found `9`");
    assert!("N->N".parse::<Pattern>().is_err() && "N->?".parse::<Type>().is_err());
}

#[test]
fn endless_nesting_is_an_error() {
    for piece in ["(", r"\.", "0 "] {
        let error = (piece.repeat(100_000) + "0").parse::<Term>().unwrap_err();
        assert!(error.to_string().contains("levels of nesting"), "{error}");
    }
}
