//! Paths and OS strings, as text. One that is not Unicode is an error, since no other target could read it.

use alloc::{boxed::Box, rc::Rc, string::String, sync::Arc};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::default_game_of;
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{GameCodec, Sink};

pub(crate) fn unicode(text: &OsStr) -> Result<&str> {
    text.to_str().ok_or_else(|| Error::new(ErrorKind::OutOfDomain, format_args!("{text:?} is not Unicode")))
}

macro_rules! os_strings {
    ($($borrowed:ty, $owned:ty;)*) => {$(
        impl GameCodec for $borrowed {
            fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
                unicode(self.as_ref())?.encode(sink)
            }

            #[inline]
            fn shape(scope: &mut Scope) -> Shape {
                str::shape(scope)
            }

            crate::game::keyed!();
            crate::game::described!(|describer| str::describe_type(describer));
        }

        default_game_of! {
            [] $owned as String: |text| **text, |text| text.into();
            [] Box<$borrowed> as $owned: |text| **text, |text| text.into();
            [] Rc<$borrowed> as $owned: |text| **text, |text| text.into();
            [] Arc<$borrowed> as $owned: |text| **text, |text| text.into();
        }
    )*};
}

os_strings! {
    Path, PathBuf;
    OsStr, OsString;
}
