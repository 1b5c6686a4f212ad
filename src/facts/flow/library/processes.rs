//! Library calls that start a program.

use crate::facts::flow::Machine;
use crate::facts::flow::arguments::Call;
use crate::facts::flow::value::{Shape, Value};
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;

impl Machine<'_> {
    pub(super) fn start_process(
        &mut self,
        function: &str,
        always_shell: bool,
        call: &Call,
    ) -> Value {
        let option = |name: &str| {
            call.named(name)
                .or_else(|| {
                    call.positional
                        .iter()
                        .find_map(|options| self.heap.field(options, name))
                })
                .cloned()
        };
        let is_on = |name: &str| {
            option(name)
                .is_some_and(|value| matches!(value.shape, Shape::Bool(true) | Shape::Text(_)))
        };
        let is_discarded = |value: Value| {
            value.is("ignore")
                || matches!(&value.shape, Shape::Symbol(path) if path.ends_with("DEVNULL"))
        };
        let is_quiet = ["stdio", "stdout", "stderr"]
            .into_iter()
            .filter_map(option)
            .any(is_discarded);
        let manner = Tags::NONE.with_if(is_quiet, Tag::Quiet).with_if(
            is_on("detached") || is_on("start_new_session"),
            Tag::Background,
        );
        let (stdin, in_shell) = (
            option("input")
                .or_else(|| option("stdin"))
                .unwrap_or_default(),
            is_on("shell"),
        );

        let is_word = |value: &&Value| {
            !value.is_closure()
                && self
                    .heap
                    .container(value)
                    .is_none_or(|container| container.is_list)
        };
        let given = call
            .positional
            .iter()
            .filter(is_word)
            .chain(call.named("args"))
            .cloned()
            .chain(option("args").filter(|_| function == "Deno.Command"));
        let words: Vec<Value> = given
            .skip(usize::from(function.ends_with("Context")))
            .flat_map(|value| self.heap.items(&value))
            .collect();
        // Ruby and Perl skip the shell when they are given several words.
        let is_split =
            words.len() > 1 && matches!(self.at.unit.language, Language::Ruby | Language::Perl);
        let output = self.within(
            |at| (at.manner, at.stdin) = (at.manner | manner, stdin),
            |machine| match words.as_slice() {
                [] => Value::UNKNOWN,
                [line, ..] if always_shell && !is_split => {
                    machine.evaluate(line, Language::Shell, function, call.span)
                }
                [line] if in_shell => machine.evaluate(line, Language::Shell, function, call.span),
                _ if in_shell => {
                    let line = machine.joined(&words, " ");
                    machine.evaluate(&line, Language::Shell, function, call.span)
                }
                _ => machine.run(words, call.span),
            },
        );
        self.call_back(call, &[Value::UNKNOWN, output.clone()]);
        output
    }
}
