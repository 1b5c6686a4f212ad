//! What the host takes from an entry's exports, and which calls go to the API that it passes in.

use std::collections::{HashSet, VecDeque};

use super::eval::is_async;
use super::index::Slot;
use super::{At, Program, Value, has_token, unwrapped};
use crate::host::plugin::sdk::{self, API_CALLBACKS, HOOKS};

/// The host looks at no more exports than this.
const MAX_CANDIDATES: usize = 12;

pub struct Definition<'t> {
    /// The object that the host takes the plugin from, or `Absent` for a bare function.
    pub owner: Value<'t>,
    /// `Absent` if the host finds no function to call.
    pub register: Value<'t>,
}

pub struct ApiCall<'t> {
    pub method: &'t str,
    /// The method's name in the call.
    pub at: At<'t>,
    pub arguments: Vec<At<'t>>,
    /// The code allows for the method being absent.
    pub is_guarded: bool,
}

impl<'t> Program<'t> {
    pub fn definition(&self, module: usize) -> Definition<'t> {
        let mut innermost = Value::Module(module);
        for _ in 0..MAX_CANDIDATES {
            if !matches!(innermost, Value::Module(_) | Value::Object(_)) {
                break;
            }
            match self.property(innermost.clone(), "default") {
                Value::Absent => break,
                inner => innermost = inner,
            }
        }
        let mut candidates = VecDeque::from([innermost.clone(), Value::Module(module)]);
        for _ in 0..MAX_CANDIDATES {
            let Some(owner) = candidates.pop_front() else {
                break;
            };
            match owner {
                Value::Function(_) => {
                    return Definition {
                        owner: Value::Absent,
                        register: owner,
                    };
                }
                Value::Absent | Value::Text(..) | Value::Boolean(..) | Value::List(_) => continue,
                _ => {}
            }
            match self.property(owner.clone(), "register") {
                Value::Absent | Value::Text(..) | Value::Boolean(..) | Value::Object(_) => {}
                register => return Definition { owner, register },
            }
            candidates.extend(["default", "module"].map(|key| self.property(owner.clone(), key)));
        }
        Definition {
            owner: innermost,
            register: Value::Absent,
        }
    }

    /// The `async` function whose promise `function` gives its caller, if there is one.
    pub fn promise_of(&self, function: At<'t>) -> Option<At<'t>> {
        match self.returned(function) {
            _ if is_async(function) => Some(function),
            Value::Promise(inner) => Some(inner),
            _ => None,
        }
    }

    /// The calls of `on` and the `register…` methods on the API object.
    pub fn api_calls(&self, definitions: &[Definition<'t>]) -> Vec<ApiCall<'t>> {
        let mut candidates = Vec::new();
        for (module, index) in self.indexes.iter().enumerate() {
            for call in &index.calls {
                let call_at = At {
                    module,
                    node: call.node,
                };
                let method = self.callee_name(call_at);
                if method != "on" && !method.starts_with("register") {
                    continue;
                }
                let callee = call_at
                    .field("function")
                    .map(|callee| callee.to(unwrapped(callee.node)));
                let Some(callee) = callee else { continue };
                let receiver = callee.field("object").unwrap_or(callee);
                let at = callee.field("property").unwrap_or(callee);
                let Value::Parameter(mut slot) = self.value(receiver) else {
                    continue;
                };
                // A method that a pattern took out of the parameter is called with no receiver.
                if receiver.node == callee.node && slot.key.take() != Some(method) {
                    continue;
                }
                let is_optional =
                    call_at.field("optional_chain").is_some() || has_token(call.node, "?.");
                let is_guarded = is_optional || call.is_tried || index.probed.contains(method);
                let is_named_api = slot
                    .key
                    .unwrap_or(self.text(receiver.to(unwrapped(receiver.node))))
                    == "api";
                let found = ApiCall {
                    method,
                    at,
                    arguments: call_at.arguments(),
                    is_guarded,
                };
                candidates.push((slot, is_named_api, found));
            }
        }

        let mut slots = self.api_slots(definitions);
        // Where the flow is lost, the usual name together with a call that only the host takes is proof.
        let proven = candidates.iter().filter(|(_, is_named_api, call)| {
            let names = || self.argument(&call.arguments, 0).texts();
            *is_named_api
                && match call.method {
                    "on" => names().iter().any(|(name, _)| HOOKS.typed(name).is_some()),
                    // An MCP server has a `registerTool` too, which takes the name first.
                    "registerTool" => names().is_empty(),
                    method => sdk::is_registrar(method),
                }
        });
        slots.extend(proven.map(|(slot, ..)| *slot));
        let calls = candidates
            .into_iter()
            .filter(|(slot, ..)| slots.contains(slot));
        calls.map(|(.., call)| call).collect()
    }

    /// The parameters that the API object reaches, from `register` on through the calls it makes.
    fn api_slots(&self, definitions: &[Definition<'t>]) -> HashSet<Slot<'t>> {
        let mut pending = Vec::new();
        for definition in definitions {
            let mut callbacks = vec![definition.register.clone()];
            if let Value::Defined { options, .. } = &definition.owner {
                callbacks.extend(API_CALLBACKS.map(|key| self.property((**options).clone(), key)));
            }
            for callback in callbacks {
                if let Value::Function(function) = callback {
                    pending.push((function, 0, None));
                }
            }
        }
        for (module, index) in self.indexes.iter().enumerate() {
            let typed = index.typed_apis.iter();
            pending.extend(typed.map(|&(node, position)| (At { module, node }, position, None)));
        }

        let mut slots = HashSet::new();
        while let Some((function, position, key)) = pending.pop() {
            let slot = Slot {
                function: function.node.id(),
                position,
                key,
            };
            if !slots.insert(slot) {
                continue;
            }
            let calls = &self.indexes[function.module].calls;
            let first =
                calls.partition_point(|call| call.node.start_byte() < function.node.start_byte());
            let inside = calls[first..]
                .iter()
                .take_while(|call| call.node.start_byte() < function.node.end_byte());
            for call in inside.take_while(|_| self.burn(1)) {
                let call = function.to(call.node);
                for (position, key) in self.handovers(call, slot) {
                    if let Some(Value::Function(callee)) =
                        call.field("function").map(|callee| self.value(callee))
                    {
                        pending.push((callee, position, key));
                    }
                }
            }
        }
        slots
    }

    /// The arguments by which a call passes `slot` on: as it is, or as the `api` of an object.
    fn handovers(&self, call: At<'t>, slot: Slot<'t>) -> Vec<(usize, Option<&'t str>)> {
        let is_slot = |value: Value<'t>| matches!(value, Value::Parameter(found) if found == slot);
        let arguments = call.arguments().into_iter().enumerate();
        arguments
            .filter_map(
                |(position, argument)| match unwrapped(argument.node).kind() {
                    "identifier" | "member_expression" | "object" => {
                        let value = self.value(argument);
                        let key = match is_slot(value.clone()) {
                            true => None,
                            false => Some(is_slot(self.property(value, "api")).then_some("api")?),
                        };
                        Some((position, key))
                    }
                    _ => None,
                },
            )
            .collect()
    }
}
