//! The library's errors, for the users of a program that is built on it.

use alloc::{format, string::String};

/// What a program calls its settings. Some errors advise a call in Rust, and this puts those names in its place.
///
/// ```
/// use gamecodec::description::Terms;
///
/// let error = gamecodec::from_slice::<u8>(&[1, 2]).unwrap_err().to_string();
/// assert!(error.contains("`from_prefix`"));
/// assert!(!Terms::new("--type", "--max-memory").reword(&error).contains("`from_prefix`"));
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Terms<'a> {
    description: &'a str,
    memory: &'a str,
    depth: Option<&'a str>,
}

impl<'a> Terms<'a> {
    /// The settings that give a description, and the memory limit.
    pub const fn new(description: &'a str, memory: &'a str) -> Self {
        Self { description, memory, depth: None }
    }

    /// Names the setting of the depth limit. Without one, the advice to raise it is left out.
    #[must_use]
    pub const fn with_depth(self, depth: &'a str) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// The text of an error in these terms.
    pub fn reword(&self, message: &str) -> String {
        let Self { description, memory, depth } = *self;
        let depth = depth.map(|depth| format!("; raise it with {depth}")).unwrap_or_default();
        let advice: [(&str, &str); 9] = [
            ("; raise it with `Limits::with_depth`", &depth),
            ("use a code such as `Gamma`, or", "raise it with"),
            ("`Limits::with_memory`", memory),
            ("; raise the cap with `Adaptive::with_working_memory`", ""),
            (": read it with `file::Reader`", ""),
            (": read it with `file::load`", ""),
            (
                "name an older type with `Format::with_older`",
                &format!("give {description} the description that it was written with"),
            ),
            (", or write it with `Format::described`", &format!(" with {description}")),
            (
                "`from_prefix` decodes the start of an input",
                "is this the description that it was written with?",
            ),
        ];
        advice.into_iter().fold(message.into(), |text, (old, new)| text.replace(old, new))
    }
}
