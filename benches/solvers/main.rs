//! Umbral's entries in `benches/solvers.ts`, as a WebAssembly module.

mod compiled;
mod equations;

use std::{collections::HashMap, rc::Rc};

use umbral::{
    analysis::series::SeriesId,
    engine::{self, Engine, Job, Request, Simulate},
    eval::{Equations, System},
    lang::{self, Overrides, Values},
    solve::{self, Grid, Settings, Table},
};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// As many as the page's chart has.
const POINTS: usize = 1001;

#[wasm_bindgen]
pub struct Entry {
    name: String,
    states: Vec<String>,
    values: Values,
    inputs: HashMap<String, f64>,
    system: Rc<System>,
    engine: Engine,
    request: Vec<u8>,
}

fn failure(reason: impl std::fmt::Debug) -> JsError {
    JsError::new(&format!("{reason:?}"))
}

#[wasm_bindgen]
impl Entry {
    #[wasm_bindgen(constructor)]
    pub fn new(name: String, text: &str) -> Result<Self, JsError> {
        let model = lang::parse_or_first_error(text).map_err(failure)?;
        let values = model.values(&Overrides::new()).map_err(failure)?;
        let states: Vec<String> = model.states.iter().map(|state| state.name.clone()).collect();
        let job = Job { model: (&model).into(), values: Overrides::new() };
        let series = Some(states.iter().map(|name| SeriesId::value(name)).collect());
        Ok(Self {
            inputs: model.inputs.iter().map(|input| input.key.clone()).zip(values.constants.iter().copied()).collect(),
            system: System::compile(Equations::of(&model)),
            engine: Engine::default(),
            request: engine::encode(&Request::from(Simulate { job, series, window: None })),
            name,
            states,
            values,
        })
    }

    /// The numbers of the model, as JSON for the other entries.
    pub fn numbers(&self) -> String {
        let Self { inputs, values, .. } = self;
        serde_json::json!({ "values": inputs, "initial": values.initial(), "span": [values.start(), values.end()] })
            .to_string()
    }

    /// All that a worker does for a move of a slider.
    pub fn reply(&self) -> Vec<u8> {
        self.engine.reply(&self.request)
    }

    /// The rows in such a reply.
    pub fn rows_of(&self, reply: &[u8]) -> Result<Vec<f64>, JsError> {
        let run = engine::decode_reply::<Simulate>(reply).map_err(failure)?;
        let at = |points: &[[f64; 2]], time: f64| points[points.partition_point(|point| point[0] < time)][1];
        Ok(run.times.iter().flat_map(|&time| run.curves.iter().map(move |curve| at(&curve.points, time))).collect())
    }

    pub fn typed(&self, tolerance: f64) -> Result<Vec<f64>, JsError> {
        let mut table = Table::new(Grid::new(self.values.start(), self.values.end(), POINTS), self.states.len());
        let settings = Settings { tolerance, ..Settings::default() };
        solve::solve(&self.system, (&self.values).into(), settings, &mut table).map_err(failure)?;
        Ok(table.into_values())
    }

    pub fn compiled(&self, relative: f64, absolute: f64) -> Vec<f64> {
        let task = compiled::Task { problem: (&self.values).into(), points: POINTS, relative, absolute };
        equations::run(&self.name, &|key| self.inputs[key], &task)
    }
}

fn main() {}
