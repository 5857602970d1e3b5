//! Values across the boundary to JavaScript.

use serde::Serialize;
use wasm_bindgen::prelude::*;

/// As JSON would give it: plain objects, and `null` for `None`.
pub(crate) fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).map_err(failure)
}

/// For the page's own values. It lets NaN and unknown fields through, so users' input needs a reader.
#[cfg(feature = "web-explore")]
pub(crate) fn from_js<T: serde::de::DeserializeOwned>(value: JsValue) -> Result<T, JsError> {
    serde_wasm_bindgen::from_value(value).map_err(failure)
}

pub(crate) fn failure(error: impl std::fmt::Display) -> JsError {
    JsError::new(&error.to_string())
}
