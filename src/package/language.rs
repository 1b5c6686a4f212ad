//! What language a file or a code fence is written in.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Markdown,
    JavaScript,
    TypeScript,
    Tsx,
    Python,
    Shell,
    PowerShell,
    Batch,
    Ruby,
    Perl,
    Php,
    Go,
    Json,
    Yaml,
    Toml,
    Html,
    Svg,
    /// Source code in a language that gives no facts.
    OtherCode,
    Text,
}

impl Language {
    /// A shebang wins over the extension, because it is what the system obeys.
    pub fn detect(path: &str, text: &str) -> Self {
        let name = path.rsplit('/').next().unwrap_or_default();
        let by_extension = name
            .rsplit_once('.')
            .and_then(|(_, extension)| Self::named(extension));
        match (by_extension, Self::from_shebang(text)) {
            (Some(typed @ (Self::TypeScript | Self::Tsx)), Some(Self::JavaScript)) => typed,
            (Some(Self::Markdown), _) => Self::Markdown,
            (by_extension, by_shebang) => by_shebang.or(by_extension).unwrap_or(Self::Text),
        }
    }

    /// From a file extension, a fence's tag or an interpreter's name.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "md" | "markdown" | "mdx" | "mdc" => Self::Markdown,
            "js" | "mjs" | "cjs" | "jsx" | "javascript" | "node" | "nodejs" | "bun" | "deno" => {
                Self::JavaScript
            }
            "ts" | "mts" | "cts" | "typescript" | "ts-node" => Self::TypeScript,
            "tsx" => Self::Tsx,
            "py" | "pyw" | "python" | "python2" | "python3" | "pypy" | "uv" => Self::Python,
            "sh" | "bash" | "zsh" | "ksh" | "dash" | "ash" | "fish" | "command" | "shell"
            | "console" | "terminal" | "shell-session" | "bashrc" | "zshrc" | "profile"
            | "envrc" | "bats" => Self::Shell,
            "ps1" | "psm1" | "powershell" | "pwsh" | "ps" => Self::PowerShell,
            "bat" | "cmd" | "batch" => Self::Batch,
            "rb" | "ruby" => Self::Ruby,
            "pl" | "pm" | "perl" => Self::Perl,
            "php" => Self::Php,
            "go" | "golang" => Self::Go,
            "json" | "jsonc" | "json5" | "jsonl" | "ipynb" => Self::Json,
            "yaml" | "yml" => Self::Yaml,
            "toml" => Self::Toml,
            "html" | "htm" | "xhtml" | "vue" | "svelte" => Self::Html,
            "svg" => Self::Svg,
            "rs" | "rust" | "swift" | "c" | "cc" | "cpp" | "h" | "cs" | "java" | "kt" | "lua"
            | "r" | "vbs" | "applescript" | "osascript" | "clj" | "bb" | "sol" | "sql" | "css"
            | "scss" | "tf" | "hcl" | "bicep" | "proto" | "scala" | "dart" | "kts" | "gradle"
            | "hpp" | "zig" => Self::OtherCode,
            _ => return None,
        })
    }

    fn from_shebang(text: &str) -> Option<Self> {
        let line = text.strip_prefix("#!")?.lines().next()?;
        line.split_whitespace().find_map(|word| {
            let program = word.rsplit('/').next()?;
            Self::named(program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'))
        })
    }

    /// Whether an interpreter runs files of this language.
    pub fn is_script(self) -> bool {
        !matches!(
            self,
            Self::Markdown
                | Self::Json
                | Self::Yaml
                | Self::Toml
                | Self::Html
                | Self::Svg
                | Self::OtherCode
                | Self::Text
        )
    }
}
