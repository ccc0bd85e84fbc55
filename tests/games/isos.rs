use gamecodec::games::{
    Binary, Plain, binary_list, cast, cons_list, dependent, fixed_list, prod, recursive, single, split,
};
use gamecodec::iso::Either::{Left, Right};
use gamecodec::laws::check_iso;
use gamecodec::{Iso, iso};

use crate::code;

/// Checks where each value goes, and that it comes back.
#[track_caller]
fn check<A, B, const N: usize>(iso: impl Iso<From = A, To = B>, pairs: [(A, B); N])
where
    A: Clone + PartialEq + std::fmt::Debug,
    B: Clone + PartialEq + std::fmt::Debug,
{
    for (from, to) in pairs {
        assert_eq!(iso.forward(from.clone()).unwrap(), to);
        check_iso(&iso, [from], [to]).unwrap();
    }
}

#[test]
fn figure_3() {
    check(iso::single('x'), [('x', ())]);
    check(iso::partition(|number| *number > 2), [(3, Left(3)), (2, Right(2))]);
    check(iso::boolean(), [(true, Left(())), (false, Right(()))]);
    check(iso::successor(), [(0, Left(())), (u128::MAX, Right(u128::MAX - 1))]);
    check(iso::parity(), [(6u8, Left(3)), (255, Right(127))]);
    check(iso::uncons(), [(vec![], Left(())), (vec![1, 2, 3], Right((1, vec![2, 3])))]);
    check(iso::with_length(), [(vec![7, 8], (2, vec![7, 8]))]);
}

#[test]
fn figure_3_refuses_what_it_does_not_match() {
    assert!(iso::single('x').forward('y').is_err());
    assert!(iso::partition(|number| *number > 2).backward(Left(1)).is_err());
    assert!(iso::successor().forward(-1).is_err() && iso::successor().backward(Right(u128::MAX)).is_err());
    assert!(iso::parity().backward(Left(128u8)).is_err());
    assert!(iso::with_length().backward((3, vec![0])).is_err());
}

#[test]
fn figure_4() {
    check(iso::identity(), [(1, 1)]);
    check(iso::inverse(iso::boolean()), [(Left(()), true)]);
    check(iso::chain(iso::parity(), iso::swap_either()), [(6, Right(3)), (7, Left(3))]);
    check(iso::prod(iso::boolean(), iso::swap_pair()), [((true, (1, 2)), (Left(()), (2, 1)))]);
    let sides = iso::sum(iso::drop_left_unit(), iso::drop_right_unit());
    check(sides, [(Left(((), 1)), Left(1)), (Right((2, ())), Right(2))]);
    check(iso::regroup_pair(), [((1, (2, 3)), ((1, 2), 3))]);
    let cases = [(Left(1), Left(Left(1))), (Right(Left(2)), Left(Right(2))), (Right(Right(3)), Right(3))];
    check(iso::regroup_either(), cases);
    check(iso::distribute_right(), [((1, Left(2)), Left((1, 2))), ((1, Right(3)), Right((1, 3)))]);
    check(iso::distribute_left(), [((Left(2), 1), Left((2, 1))), ((Right(3), 1), Right((3, 1)))]);
}

#[test]
fn the_library_has_the_bits_of_the_papers_definitions() {
    let binary =
        recursive(|half| split(iso::successor(), single(()), split(iso::parity(), half.clone(), half)));
    let conses = recursive(|rest| split(iso::uncons(), single(()), prod(Plain, rest)));
    let counted = cast(dependent(Binary, |&count| fixed_list(Plain, count)), iso::with_length());
    for number in 0..300u64 {
        assert_eq!(code(&binary, &number), code(Binary, &number));
        let list: Vec<u8> = (0..number as u8 % 20).collect();
        assert_eq!(code(&conses, &list), code(cons_list(Plain), &list));
        assert_eq!(code(counted, &list), code(binary_list(Plain), &list));
    }
}
