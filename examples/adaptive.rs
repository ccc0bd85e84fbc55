//! Codes real flights in both learning modes: all at once, and as single messages under a trained model.
//!
//! ```sh
//! cargo run --release --features adaptive --example adaptive -- flights-20k.json
//! ```

mod common;

use anyhow::{Result, ensure};
use common::flights::{self, Flight};
use gamecodec::adaptive::{self, Model};

fn main() -> Result<()> {
    let flights = flights::from_args()?;

    let batch = adaptive::to_vec(&flights)?;
    ensure!(adaptive::from_slice::<Vec<Flight>>(&batch)? == flights, "the batch came back different");
    println!("{} flights as one batch, in bytes:", flights.len());
    println!("  postcard {:>9}", postcard::to_allocvec(&flights)?.len());
    println!("  plain    {:>9}", gamecodec::to_vec(&flights)?.len());
    println!("  adaptive {:>9}", batch.len());

    // Train once, and ship the saved model to both ends.
    let samples: Vec<Flight> = flights.iter().step_by(2).cloned().collect();
    let sender = Model::train(&samples)?;
    let saved = sender.to_bytes();
    let receiver = Model::<Flight>::from_bytes(&saved)?;

    // Each message stands alone, so here they arrive backwards.
    let unseen: Vec<&Flight> = flights.iter().skip(1).step_by(2).collect();
    let (mut postcard, mut plain, mut trained) = (0, 0, 0);
    for &flight in unseen.iter().rev() {
        let message = sender.to_vec(flight)?;
        ensure!(receiver.from_slice(&message)? == *flight, "a message came back different");
        postcard += postcard::to_allocvec(flight)?.len();
        plain += gamecodec::to_vec(flight)?.len();
        trained += message.len();
    }
    println!("\nA model of {} bytes was trained on every other flight.", saved.len());
    println!("The other {} as single messages, in mean bytes:", unseen.len());
    for (name, total) in [("postcard", postcard), ("plain", plain), ("trained", trained)] {
        println!("  {name:<8} {:>9.1}", total as f64 / unseen.len().max(1) as f64);
    }
    Ok(())
}
