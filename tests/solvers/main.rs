//! Every solver against brute force, on small seeded random problems.

mod analysis;
mod anytime;
mod brute;
mod defaults;
mod dispersion;
mod evaluation;
mod failure;
mod formulations;
mod greenfield;
mod hazards;
mod judges;
mod magnitudes;
mod market;
mod median;
mod network;
mod ordered;
mod paper_bounds;
mod pooling;
mod random;
mod relaxations;
mod routes;
mod service;
mod steps;
mod verdicts;
