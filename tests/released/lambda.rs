//! The games and the programs of `gamecodec-lambda`.

use gamecodec_lambda::calculus::{Pattern, Term, Type, checked, checked_proper, typed, untyped};
use gamecodec_lambda::program::{Compressor, Format, Program};
use gamecodec_tests::golden::{Table, assert_golden, golden};

use crate::pin::{self, games};

#[test]
fn terms() {
    let natural: Type = "N".parse().unwrap();
    let function = Type::arrow(natural.clone(), natural.clone());
    let identity = Term::lam(natural.clone(), Term::Var(0));
    games! { "lambda-games.txt":
        "Type": gamecodec::games::Plain => function;
        "untyped": untyped(1) => Term::lam((), Term::app(Term::Var(0), Term::Var(1)));
        "typed": typed([natural.clone()], Pattern::taking([])) => identity;
        "checked": checked([], &function) => identity;
        "checked_proper": checked_proper([], &function, 10_000) => identity;
    }
}

/// A later release may compress to another program. It must read this one, and store it alike.
#[test]
fn a_compressed_program() {
    let (path, data) = ("golden/released/verses.gcl", "row, row, row your boat; ".repeat(64).into_bytes());
    let compress = || Program::compress(&data, Format::Bytes, Compressor::default()).unwrap();
    let program =
        Program::from_file_bytes(&golden(path, || gamecodec::file::to_vec(&compress()).unwrap())).unwrap();
    assert_eq!(program.to_data().unwrap(), data);
    assert_golden(path, &gamecodec::file::to_vec(&program).unwrap());
    Table::check("golden/released/lambda-types.txt", |table| {
        pin::value(table, "Program", &program);
        pin::value(table, "Term", program.term());
    });
}
