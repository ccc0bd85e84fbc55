//! The learned cost of each field.

use gamecodec::adaptive::{self, Model};
use gamecodec::explain::Profile;

use crate::data::{batch_size, orders};

fn mean(profile: &Profile, path: &str) -> f64 {
    profile.fields().iter().find(|field| field.path() == path).unwrap().mean()
}

#[test]
fn a_batch_adds_up_to_its_size() {
    let orders = orders(500);
    let profile = adaptive::profile(&orders).unwrap();
    assert_eq!(profile.samples(), 500);
    assert!((profile.total_bits() / 8.0 / batch_size(&orders) as f64 - 1.0).abs() < 0.02);
    assert_eq!(profile.fields()[0].path(), "Order.lines[].price");
    // A counter, and a choice of six.
    assert!(mean(&profile, "Order.id") < 0.5, "{profile}");
    assert!((2.5..3.5).contains(&mean(&profile, "Order.customer")), "{profile}");
}

#[test]
fn messages_add_up_to_their_size() {
    let orders = orders(200);
    let model = Model::train(&orders[..150]).unwrap();
    let (unseen, samples) = (&orders[150..], &orders[..50]);
    let bits: usize = samples.iter().map(|order| 8 * model.to_vec(order).unwrap().len()).sum();
    let ending = (bits as f64 - model.profile(samples).unwrap().total_bits()) / 50.0;
    assert!((3.0..7.0).contains(&ending), "{ending}");
    // The customer decides the account.
    assert!(mean(&model.profile(unseen).unwrap(), "Order.account") < 0.3);
}
