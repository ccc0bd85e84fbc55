//! Frozen models, and their saved form.

use std::collections::BTreeMap;

use gamecodec::adaptive::Model;
use gamecodec::games::Gamma;
use gamecodec::{Codec, ErrorKind, Limits};

use crate::data::{Line, Order, Status, orders};
use crate::peak_memory;

fn total_size(model: &Model<Order>, orders: &[Order]) -> usize {
    let size = |order: &Order| {
        let message = model.to_vec(order).unwrap();
        assert_eq!(model.from_slice(&message).unwrap(), *order);
        message.len()
    };
    orders.iter().map(size).sum()
}

/// Samples, and other records from the same source.
fn halves(count: u32) -> (Vec<Order>, Vec<Order>) {
    orders(count).into_iter().partition(|order| order.id % 2 == 0)
}

#[test]
fn unseen_records_take_under_a_third_of_the_plain_size() {
    let (samples, unseen) = halves(600);
    let plain: usize = unseen.iter().map(|order| gamecodec::to_vec(order).unwrap().len()).sum();
    let trained = total_size(&Model::train(&samples).unwrap(), &unseen);
    assert!(3 * trained < plain, "{trained} of {plain}");
}

#[test]
fn a_value_unlike_the_samples_takes_at_most_a_byte_more_than_plain() {
    let strange = Order {
        id: u32::MAX,
        time: 1,
        customer: "\0\u{10FFFF}".repeat(40),
        account: 0,
        status: (0..30).fold(Status::Open, |inner, _| Status::Replaces(Box::new(inner))),
        priority: 5,
        lines: vec![Line { count: i16::MIN, price: f64::MIN }; 20],
        place: [f32::INFINITY, 1e-40],
        note: Some(String::new()),
        tags: BTreeMap::from([('a', i128::MIN), ('\u{10FFFF}', i128::MAX)]),
        label: (0..=255).collect(),
    };
    let samples = orders(60);
    let mut slightly = samples[0].clone();
    (slightly.status, slightly.customer) = (strange.status.clone(), "Zoë".into());
    for model in [&samples[..], &samples[..1], &[]].map(|samples| Model::train(samples).unwrap()) {
        for order in [&strange, &slightly] {
            assert!(
                total_size(&model, std::slice::from_ref(order))
                    <= gamecodec::to_vec(order).unwrap().len() + 1
            );
        }
    }
}

#[test]
fn messages_stand_alone_on_any_thread() {
    let (samples, unseen) = halves(80);
    let model = Model::train(&samples).unwrap();
    let messages: Vec<Vec<u8>> = unseen.iter().map(|order| model.to_vec(order).unwrap()).collect();
    std::thread::scope(|scope| {
        for step in 1..4 {
            let (model, pairs) = (&model, messages.iter().zip(&unseen).rev().step_by(step));
            scope.spawn(move || {
                for (message, order) in pairs {
                    assert_eq!(model.from_slice(message).unwrap(), *order);
                    assert_eq!(model.to_vec(order).unwrap(), *message);
                }
            });
        }
    });
}

#[test]
fn a_loaded_model_is_the_one_that_was_saved() {
    let (samples, unseen) = halves(200);
    let model = Model::train(&samples).unwrap();
    let loaded = Model::<Order>::from_bytes(&model.to_bytes()).unwrap();
    assert!(loaded.to_bytes() == model.to_bytes());
    for order in &unseen {
        assert_eq!(loaded.to_vec(order).unwrap(), model.to_vec(order).unwrap());
    }
}

#[test]
fn a_model_keeps_to_its_cap_and_gains_from_a_larger_one() {
    let (samples, unseen) = halves(300);
    let sizes = [300, 3000, 60_000].map(|cap| {
        let saved = Model::train_within(&samples, cap).unwrap().to_bytes();
        assert!(saved.len() <= cap, "{} of {cap}", saved.len());
        total_size(&Model::from_bytes(&saved).unwrap(), &unseen)
    });
    assert!(sizes[0] > sizes[1] && sizes[1] > sizes[2], "{sizes:?}");
    assert_eq!(Model::train_within(&samples, 10).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_message_needs_no_more_memory_under_a_larger_model() {
    let samples = orders(400);
    for cap in [8000, 1 << 20] {
        let model = Model::train_within(&samples, cap).unwrap();
        assert!(peak_memory(|| drop(model.to_vec(&samples[3]).unwrap())) < 8000);
    }
}

#[test]
fn every_cut_of_a_message_and_every_extra_byte_is_noticed() {
    let samples = orders(40);
    let model = Model::train(&samples[..20]).unwrap();
    for order in &samples {
        let mut message = model.to_vec(order).unwrap();
        for length in 0..message.len() {
            assert_eq!(model.from_slice(&message[..length]).unwrap_err().kind(), ErrorKind::Truncated);
        }
        message.push(0);
        assert_eq!(model.from_slice(&message).unwrap_err().kind(), ErrorKind::Trailing);
    }
}

#[test]
fn a_model_refuses_another_type_or_game() {
    let saved = Model::train(&[1_u32, 2, 3]).unwrap().to_bytes();
    let errors = [
        Model::<u64>::from_bytes(&saved).unwrap_err(),
        Model::<u32, _>::from_bytes_with(Codec::of(Gamma), &saved).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::WrongType);
    }
}

#[test]
fn a_bad_sample_is_an_error() {
    let mut samples = orders(5);
    samples[2].priority = 0;
    assert_eq!(Model::train(&samples).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn limits_hold_at_both_ends() {
    let long = "x".repeat(2000);
    let model = Model::train(&vec![long.clone(); 20]).unwrap();
    let message = model.to_vec(&long).unwrap();
    assert_eq!(message.len(), 1);

    let strict = model.clone().with_limits(Limits::new().with_memory(0));
    assert_eq!(strict.from_slice(&message).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(strict.from_slice(&strict.to_vec(&long).unwrap()).unwrap(), long);
    let refusing = model.with_limits(Limits::new().with_memory(0).with_memory_per_byte(0));
    assert_eq!(refusing.to_vec(&long).unwrap_err().kind(), ErrorKind::Limit);
}
