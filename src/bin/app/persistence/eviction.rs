//! Asks the browser not to clear the saved work when it runs short of space.

use std::sync::Once;

use leptos::prelude::*;
use web_sys::StorageManager;

use crate::browser;

/// Plain http has none.
fn manager() -> Option<StorageManager> {
    let navigator = window().navigator();
    let is_offered = js_sys::Reflect::get(&navigator, &"storage".into()).is_ok_and(|manager| manager.is_object());
    is_offered.then(|| navigator.storage())
}

/// Once a visit, since some browsers put the question to the user.
pub fn request_protection() {
    static REQUEST: Once = Once::new();
    REQUEST.call_once(|| {
        if let Some(Ok(request)) = manager().map(|manager| manager.persist()) {
            browser::attempt(request);
        }
    });
}

pub async fn is_protected() -> bool {
    let Some(Ok(answer)) = manager().map(|manager| manager.persisted()) else { return false };
    answer.await.is_ok_and(|answer| answer.is_truthy())
}
