//! Counts the pairs of an input that cannot be read ahead, by running both games at once.
//!
//! A pair is taken only when both have asked for it. The second game has a thread for the sake of a stack of its
//! own; its value is dropped there.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::{Deinterleaved, Interleave};
use crate::bits::Take;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::game::replay::dry_run;
use crate::limits::Budget;
use crate::stack::Stack;

/// Up to so many pairs, starting both games again for each is cheaper.
pub(super) const WORTH_A_THREAD: u64 = 128;

/// The share of one level in the 2 MiB that the default depth fits, twice over.
const STACK_PER_LEVEL: usize = 16 << 10;

/// Adds the remaining pairs to `strands`. Returns `None`, having taken nothing, if no thread can be started.
pub(super) fn follow<A, B>(
    games: &Interleave<impl Game<A>, impl Game<B> + Sync>,
    strands: &mut Deinterleaved,
    input: &mut dyn Take,
    budget: Budget,
) -> Option<Result<()>> {
    let Deinterleaved(mut first, mut second) = strands.clone();
    let ((ask, requests), (reply, replies)) = (channel(), channel());
    let (second_game, levels) = (&games.1, budget.depth().clamp(256, 1 << 16) as usize);
    thread::scope(|scope| {
        let follow_second = move || {
            let mut budget = budget;
            budget.stack = Stack::of_caller();
            drop(dry_run(second_game, &mut second, &mut ChannelInput { ask, replies }, budget));
        };
        thread::Builder::new()
            .stack_size(levels * STACK_PER_LEVEL)
            .spawn_scoped(scope, follow_second)
            .ok()?;
        // Dropping this hangs up, which ends the second game if the first ends sooner.
        let mut dealer = PairSplitter { input, strands, requests, reply, owed: 0, dealt: 0 };
        Some(match dry_run(&games.0, &mut first, &mut dealer, budget).0 {
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            _ => Ok(()),
        })
    })
}

/// The calls of [`Take`] that cross between the threads.
enum Request {
    Take(u32),
    Length(u64),
}

/// The second game's input.
struct ChannelInput {
    ask: Sender<Request>,
    replies: Receiver<u64>,
}

impl ChannelInput {
    #[inline]
    fn call(&self, request: Request) -> Result<u64> {
        self.ask.send(request).ok().and_then(|()| self.replies.recv().ok()).ok_or_else(Error::truncated)
    }
}

impl Take for ChannelInput {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.call(Request::Take(count))
    }

    #[inline]
    fn position(&mut self) -> u64 {
        0
    }

    #[inline]
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.call(Request::Length(enough))
    }
}

/// The first game's input, which deals the other bit of each pair to the second. It ends when that game does.
struct PairSplitter<'a> {
    input: &'a mut dyn Take,
    strands: &'a mut Deinterleaved,
    requests: Receiver<Request>,
    reply: Sender<u64>,
    /// How many more bits the second game is waiting for.
    owed: u32,
    /// The bits that it will get before those.
    dealt: u64,
}

impl Take for PairSplitter<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        let (start, reply) =
            (self.strands.len(), |bits| self.reply.send(bits).map_err(|_| Error::truncated()));
        for _ in 0..count {
            while self.owed == 0 {
                match self.requests.recv().map_err(|_| Error::truncated())? {
                    Request::Take(count) => (self.owed, self.dealt) = (count, 0),
                    Request::Length(enough) => reply(self.input.length(enough)?)?,
                }
            }
            let pair = self.input.take(2)?;
            self.strands.push(pair, 1);
            (self.owed, self.dealt) = (self.owed - 1, self.dealt << 1 | pair & 1);
            if self.owed == 0 {
                reply(self.dealt)?;
            }
        }
        Ok(self.strands.0.get(start, count))
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.strands.len()
    }

    #[inline]
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.input.length(enough)
    }
}
