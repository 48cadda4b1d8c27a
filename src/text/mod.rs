//! Words and numbers for people: messages as data, their translations, and number formats.

mod decode;
mod message;
mod number;
mod translate;

pub use decode::decode;
pub use message::{Argument, Count, Message};
pub use number::{exact_number, plain_number, rounded_number, superscript};
pub use translate::{Language, Localized};
