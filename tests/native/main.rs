//! The native tests, in one program so that they link once.

mod branches;
mod catalogue;
mod chance;
mod command;
mod data;
mod equilibria;
mod export;
mod fit;
mod infection;
mod language;
mod links;
mod locales;
mod lyapunov;
mod maps;
mod orbits;
mod phase_plane;
mod properties;
mod random_models;
mod reference;
mod seasons;
mod sensitivity;
mod solver;
mod soundness;
mod stability;
mod support;
mod threshold;
