//! Version 1 of the model, held by files.

use gamecodec::adaptive::{self, Adaptive, Model};
use gamecodec_tests::golden::assert_golden;

use crate::batch::overflowing;
use crate::data::{Order, orders};

#[test]
fn a_short_batch() {
    let squares: Vec<u16> = (0..40).map(|n| n * n).collect();
    assert_eq!(adaptive::to_vec(&squares).unwrap(), [0x25, 0xB5, 0xE2, 0x82, 0xE6, 0x88, 0xEE, 0x30, 0x75]);
}

#[test]
fn a_batch() {
    let (orders, bytes) = (orders(600), include_bytes!("golden/orders.batch"));
    assert_golden("adaptive/golden/orders.batch", &adaptive::to_vec(&orders).unwrap());
    assert!(adaptive::from_slice::<Vec<Order>>(bytes).unwrap() == orders);
}

#[test]
fn a_batch_that_fills_its_working_memory() {
    let rows = overflowing();
    let bytes = Adaptive::new().with_working_memory(4 << 20).to_vec(&rows).unwrap();
    assert_eq!((bytes.len(), crc32fast::hash(&bytes)), (17_695, 2_775_706_344));
    assert!(adaptive::from_slice::<Vec<(String, u32, String)>>(&bytes).unwrap() == rows);
}

#[test]
fn a_model_and_its_messages() {
    let orders = orders(220);
    let (samples, unseen) = orders.split_at(200);
    assert_golden(
        "adaptive/golden/orders.model",
        &Model::train_within(samples, 32 << 10).unwrap().to_bytes(),
    );

    let model = Model::<Order>::from_bytes(include_bytes!("golden/orders.model")).unwrap();
    let mut lines = String::new();
    for order in unseen {
        let message = model.to_vec(order).unwrap();
        assert_eq!(model.from_slice(&message).unwrap(), *order);
        lines.extend(message.iter().map(|byte| format!("{byte:02x}")).chain(["\n".into()]));
    }
    assert_golden("adaptive/golden/orders.messages", lines.as_bytes());
}
