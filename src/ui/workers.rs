//! The pool of workers. Each asker has a slot, and only the newest request of a slot waits: a slider can never build
//! a backlog. A worker that lingers over an outdated request is ended, and one that dies is replaced.

use std::cell::RefCell;

use js_sys::Uint8Array;
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::browser;
use crate::{message, text::Message};

/// How long an outdated request may go on. Letting short ones finish is what animates a drag.
const PATIENCE_MS: u64 = 400;

#[wasm_bindgen]
extern "C" {
    /// Defined by `src/web/boot.ts`, which knows where the engine's files are.
    #[wasm_bindgen(catch, js_name = umbralStartWorker)]
    fn start_worker(program: u8) -> Result<Worker, JsValue>;
}

pub type Reply = Result<Vec<u8>, Message>;

/// In the order of `src/web/boot.ts`. All but the engine are loaded when they are first wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Program {
    Engine,
    Analyst,
    Reader,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(u32, Program);

struct Task {
    slot: Slot,
    request: Vec<u8>,
    /// Absent once nobody wants the reply.
    deliver: Option<Box<dyn FnOnce(Reply)>>,
    has_failed_once: bool,
}

struct Lane {
    id: u32,
    worker: Worker,
    program: Program,
    /// The task in hand, and when it was sent.
    task: Option<(Task, f64)>,
}

#[derive(Default)]
struct Pool {
    lanes: Vec<Lane>,
    waiting: Vec<Task>,
    last_id: u32,
    is_watching: bool,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// How many workers of each program may run at once.
pub fn lanes() -> usize {
    window().navigator().hardware_concurrency().clamp(2.0, 8.0) as usize
}

impl Slot {
    pub fn new(program: Program) -> Self {
        Self(POOL.with_borrow_mut(Pool::fresh_id), program)
    }

    /// Replaces whatever this slot has waiting.
    pub fn submit(self, request: Vec<u8>, deliver: impl FnOnce(Reply) + 'static) {
        POOL.with_borrow_mut(|pool| {
            pool.waiting.retain(|task| task.slot != self);
            pool.waiting.push(Task { slot: self, request, deliver: Some(Box::new(deliver)), has_failed_once: false });
        });
        dispatch();
    }

    pub fn cancel(self) {
        POOL.with_borrow_mut(|pool| {
            pool.waiting.retain(|task| task.slot != self);
            let running = pool.lanes.iter_mut().filter_map(|lane| lane.task.as_mut());
            running.filter(|(task, _)| task.slot == self).for_each(|(task, _)| task.deliver = None);
        });
        dispatch();
    }
}

impl Task {
    fn finish(self, reply: Reply) {
        if let Some(deliver) = self.deliver {
            deliver(reply);
        }
    }
}

impl Pool {
    fn fresh_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    fn is_outdated(&self, task: &Task) -> bool {
        task.deliver.is_none() || self.waiting.iter().any(|newer| newer.slot == task.slot)
    }

    fn end_lingering_work(&mut self) {
        let lingers = |lane: &Lane| {
            lane.task
                .as_ref()
                .is_some_and(|(task, sent)| self.is_outdated(task) && browser::now() - sent > PATIENCE_MS as f64)
        };
        let ended: Vec<u32> = self.lanes.iter().filter(|lane| lingers(lane)).map(|lane| lane.id).collect();
        ended.into_iter().for_each(|id| drop(self.remove_lane(id)));
    }

    fn remove_lane(&mut self, id: u32) -> Option<Task> {
        let lane = self.lanes.remove(self.lanes.iter().position(|lane| lane.id == id)?);
        lane.worker.terminate();
        lane.task.map(|(task, _)| task)
    }

    /// An idle lane, a new one if there is room, or `None` if all are busy.
    fn free_lane(&mut self, program: Program, must_be_new: bool) -> Result<Option<usize>, JsValue> {
        let mut idle = self.lanes.iter().position(|lane| lane.program == program && lane.task.is_none());
        if let Some(used) = idle.take_if(|_| must_be_new) {
            self.remove_lane(self.lanes[used].id);
        }
        let running = self.lanes.iter().filter(|lane| lane.program == program).count();
        if idle.is_some() || running >= lanes() {
            return Ok(idle);
        }
        let (id, worker) = (self.fresh_id(), start_worker(program as u8)?);
        let listener =
            Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| receive(id, &event.data())).into_js_value();
        worker.set_onmessage(Some(listener.unchecked_ref()));
        worker.set_onerror(Some(listener.unchecked_ref()));
        self.lanes.push(Lane { id, worker, program, task: None });
        Ok(Some(self.lanes.len() - 1))
    }

    /// Sends out what can be sent, and returns the tasks for which no worker can be had.
    fn assign(&mut self) -> Vec<Task> {
        let is_running = |lanes: &[Lane], slot: Slot| {
            lanes.iter().filter_map(|lane| lane.task.as_ref()).any(|(task, _)| task.slot == slot)
        };
        let mut index = 0;
        while let Some(&Task { slot, has_failed_once, .. }) = self.waiting.get(index) {
            match if is_running(&self.lanes, slot) { Ok(None) } else { self.free_lane(slot.1, has_failed_once) } {
                Ok(Some(lane)) => {
                    let task = self.waiting.remove(index);
                    let _ = self.lanes[lane].worker.post_message(&Uint8Array::from(task.request.as_slice()));
                    self.lanes[lane].task = Some((task, browser::now()));
                }
                Err(_) if self.lanes.is_empty() => return std::mem::take(&mut self.waiting),
                Ok(None) | Err(_) => index += 1,
            }
        }
        Vec::new()
    }
}

fn dispatch() {
    let refused = POOL.with_borrow_mut(|pool| {
        pool.end_lingering_work();
        let refused = pool.assign();
        if !pool.is_watching
            && pool.lanes.iter().filter_map(|lane| lane.task.as_ref()).any(|(task, _)| pool.is_outdated(task))
        {
            pool.is_watching = true;
            browser::after(PATIENCE_MS / 2, || {
                POOL.with_borrow_mut(|pool| pool.is_watching = false);
                dispatch();
            });
        }
        refused
    });
    refused.into_iter().for_each(|task| task.finish(Err(message!("workers-forbidden"))));
}

/// Anything but bytes means that the worker has failed, and its task gets one more try on a new one.
fn receive(id: u32, data: &JsValue) {
    let finished = POOL.with_borrow_mut(|pool| {
        if let Some(bytes) = data.dyn_ref::<Uint8Array>() {
            let (task, _) = pool.lanes.iter_mut().find(|lane| lane.id == id)?.task.take()?;
            // WebAssembly never gives memory back, and a reader takes ten times the size of its file.
            if task.slot.1 == Program::Reader {
                pool.remove_lane(id);
            }
            return Some((task, Ok(bytes.to_vec())));
        }
        let task = pool.remove_lane(id).filter(|task| !pool.is_outdated(task))?;
        if task.has_failed_once {
            return Some((task, Err(message!("workers-failed"))));
        }
        pool.waiting.push(Task { has_failed_once: true, ..task });
        None
    });
    dispatch();
    if let Some((task, reply)) = finished {
        task.finish(reply);
    }
}
