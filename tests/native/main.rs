//! The native tests, in one program so that they link once.

mod catalogue;
mod command;
mod infection;
mod language;
mod links;
mod locales;
mod phase_plane;
mod properties;
mod reference;
mod solver;
mod support;
