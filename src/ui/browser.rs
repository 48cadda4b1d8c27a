//! The browser's services. Any of them may be missing or forbidden, as in a sandboxed frame, and the page goes on.

use std::time::Duration;

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, HtmlElement, Storage, Url};

use crate::text::Language;

/// Milliseconds since the page opened.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

pub fn after(milliseconds: u64, action: impl FnOnce() + 'static) {
    set_timeout(action, Duration::from_millis(milliseconds));
}

pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn recall(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub fn remember(key: &str, value: &str) {
    let _ = storage().map(|storage| storage.set_item(key, value));
}

pub fn preferred_language() -> Language {
    let tags = window().navigator().languages().to_vec().into_iter().filter_map(|tag| tag.as_string());
    recall("umbral.language").into_iter().chain(tags).find_map(|tag| Language::from_tag(&tag)).unwrap_or_default()
}

pub fn is_framed() -> bool {
    window().parent().ok().flatten().is_some_and(|parent| !js_sys::Object::is(&parent, &window()))
}

pub fn remove_element(id: &str) {
    document().get_element_by_id(id).inspect(|element| element.remove());
}

/// Moves the focus once the page has caught up with its signals.
pub fn focus_soon(id: &'static str) {
    request_animation_frame(move || {
        let _ = document().get_element_by_id(id).map(|element| element.unchecked_into::<HtmlElement>().focus());
    });
}

/// Scrolls the panel just far enough to show an element. `scrollIntoView` would move a host page too.
pub fn reveal_soon(element: web_sys::Element) {
    request_animation_frame(move || {
        let Ok(Some(panel)) = element.closest(".panel-body") else { return };
        let hidden = element.get_bounding_client_rect().bottom() - panel.get_bounding_client_rect().bottom();
        panel.scroll_by_with_x_and_y(0.0, (hidden + 8.0).max(0.0));
    });
}

pub fn download(name: &str, media_type: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options);
    let Ok(address) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) else { return };
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(&address);
        anchor.set_download(name);
        anchor.click();
    }
    after(60_000, move || drop(Url::revoke_object_url(&address)));
}

pub fn read_file(file: &File, done: impl FnOnce(Option<Vec<u8>>) + 'static) {
    let reading = JsFuture::from(file.array_buffer());
    spawn_local(async move { done(reading.await.ok().map(|buffer| js_sys::Uint8Array::new(&buffer).to_vec())) });
}
