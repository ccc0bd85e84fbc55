//! Three releases of one program's types.

use gamecodec::GameCodec;

pub mod v1 {
    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Player {
        #[game(range = 0..4)]
        pub team: u8,
    }

    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub enum Event {
        Join(Player),
        #[game(other)]
        Unknown,
    }
}

pub mod v2 {
    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Player {
        #[game(range = 0..4)]
        pub team: u8,
        #[game(since = 1, range = 0..=100, default = 100)]
        pub health: u8,
    }

    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub enum Event {
        Join(Player),
        #[game(other)]
        Unknown,
        #[game(since = 1)]
        Pause,
    }
}

/// The additions are declared out of order.
pub mod v3 {
    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Player {
        #[game(since = 2)]
        pub name: String,
        #[game(range = 0..4)]
        pub team: u8,
        #[game(since = 2)]
        pub friends: Vec<Player>,
        #[game(since = 1, range = 0..=100, default = 100)]
        pub health: u8,
    }

    impl Player {
        pub fn new(team: u8, health: u8, name: &str) -> Self {
            Self { name: name.into(), team, friends: Vec::new(), health }
        }
    }

    #[derive(super::GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub enum Event {
        #[game(since = 2)]
        Say {
            #[game(range = 0..8)]
            channel: u8,
            text: String,
            to: Vec<Player>,
        },
        Join(Player),
        #[game(since = 1)]
        Pause,
        #[game(other)]
        Unknown,
    }

    /// Uses every addition.
    pub fn events() -> Vec<Event> {
        let ada = Player {
            friends: vec![Player::new(3, 100, "bo"), Player::new(0, 5, "")],
            ..Player::new(1, 70, "ada")
        };
        vec![
            Event::Join(Player::new(2, 100, "")),
            Event::Say { channel: 5, text: "hello ".repeat(30), to: vec![ada.clone()] },
            Event::Pause,
            Event::Join(ada),
            Event::Unknown,
        ]
    }
}

/// What the first release makes of [`v3::events`].
pub fn events_in_v1() -> Vec<v1::Event> {
    use v1::{Event::*, Player};
    vec![Join(Player { team: 2 }), Unknown, Unknown, Join(Player { team: 1 }), Unknown]
}
