//! Numbered states, acknowledgements and a packet budget. `docs/format/delta.md` specifies the packets.
//!
//! A state is named by the checksum of the packet that made it, and a delta names its base. So a name stands for
//! one value in any run of either peer, which needs no clock and no randomness.

mod body;
mod client;
mod packet;
mod partial;
mod receiver;
mod sender;

pub use self::partial::Entry;
pub use self::receiver::Receiver;
pub use self::sender::Sender;

/// How many states each side keeps by default.
const HISTORY: usize = 64;
