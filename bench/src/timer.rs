//! Times rival jobs in short interleaved samples, so that a noisy spell falls on all of them alike.
//!
//! ```
//! use gamecodec_bench::timer::{Timer, job};
//!
//! let bytes = vec![7u8; 4096];
//! let seconds = Timer::quick().medians(&mut [job(|| bytes.clone()), job(|| bytes.repeat(2))]);
//! println!("ratio {:.2}", seconds[1] / seconds[0]);
//! ```

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::seq::SliceRandom;

use crate::generated::seeded;

/// A piece of work that can be run again and again.
pub type Job<'a> = Box<dyn FnMut() + 'a>;

/// Makes a job whose result the optimiser cannot discard. Dropping the result is part of the job.
pub fn job<'a, R>(mut work: impl FnMut() -> R + 'a) -> Job<'a> {
    Box::new(move || drop(black_box(work())))
}

/// How many samples to take, and how long each should be.
#[derive(Clone, Copy, Debug)]
pub struct Timer {
    /// The number of samples of each job.
    pub rounds: usize,
    /// A job shorter than this is repeated within a sample until it is about this long.
    pub sample: Duration,
}

impl Timer {
    /// Enough samples for a figure to publish.
    pub fn thorough() -> Self {
        Self { rounds: 101, sample: Duration::from_millis(1) }
    }

    /// Enough samples for a rough figure.
    pub fn quick() -> Self {
        Self { rounds: 15, ..Self::thorough() }
    }

    /// The median time in seconds of one run of each job. Every round samples each job once, in a new order.
    pub fn medians(&self, jobs: &mut [Job<'_>]) -> Vec<f64> {
        settle_allocator();
        let repeats: Vec<u32> = jobs.iter_mut().map(|job| self.repeats_per_sample(job)).collect();
        let mut samples = vec![Vec::with_capacity(self.rounds); jobs.len()];
        let mut order: Vec<usize> = (0..jobs.len()).collect();
        let mut rng = seeded(0);
        for _ in 0..self.rounds {
            order.shuffle(&mut rng);
            for &index in &order {
                samples[index].push(seconds_per_run(&mut jobs[index], repeats[index]));
            }
        }
        samples.into_iter().map(median).collect()
    }

    /// Also warms the job up, so that its buffers have grown before the first sample.
    fn repeats_per_sample(&self, job: &mut Job<'_>) -> u32 {
        let seconds = seconds_per_run(job, 1).min(seconds_per_run(job, 1));
        (self.sample.as_secs_f64() / seconds).clamp(1.0, 1e6) as u32
    }
}

/// glibc hands freed memory back to the kernel until it has seen one large block freed. Without this, a job's
/// time would include page faults that depend on which job ran before it.
fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(31 << 20)));
}

fn seconds_per_run(job: &mut Job<'_>, repeats: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..repeats {
        job();
    }
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The geometric mean, which is the mean to take of ratios. `None` if there are no values.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}
