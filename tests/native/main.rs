//! The native tests, in one program so that they link once.

mod catalogue;
mod command;
mod equilibria;
mod infection;
mod language;
mod links;
mod locales;
mod lyapunov;
mod phase_plane;
mod properties;
mod random_models;
mod reference;
mod solver;
mod soundness;
mod stability;
mod support;
mod threshold;
