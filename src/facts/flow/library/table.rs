//! What the usual libraries of each language do, by dotted name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    /// Runs its first argument in a shell.
    Shell,
    /// Starts a program from a list of words, or a shell if an option asks for one.
    Spawn,
    /// Evaluates code in the caller's language.
    Eval,
    /// Like `Eval`, with the code last.
    Compile,
    /// Rebuilds objects from bytes, which can run any code.
    Unpickle,
    Import,
    /// Runs or loads the file at a path.
    RunFile,
    Http,
    Client,
    /// From an address to a file.
    Download,
    Connect,
    Socket,
    /// Looks a host name up, which tells its owner the name.
    Resolve,
    Read,
    Write,
    Open,
    OpenForWriting,
    Archive,
    Unpack,
    /// Archives the folder given last into the file named first.
    Pack,
    Copy,
    Delete,
    ListFolder,
    Walk,
    Glob,
    JoinPath,
    Home,
    TempFolder,
    TempFile,
    Folder,
    GetEnv,
    AllEnv,
    LoadEnvFile,
    Input,
    Keychain,
    BrowserCookies,
    /// Decodes its argument from this encoding.
    Decode(&'static str),
    /// Decodes its first argument from the encoding that the second names.
    DecodeAs,
    Characters,
    Ordinal,
    Bytes,
    Reverse,
    Printf,
    ParseJson,
    /// Gives the data of its arguments in another form.
    Serialize,
    /// Gives its first argument.
    Same,
    /// Makes text safe for a shell.
    Quote,
    /// Gives nothing of its arguments.
    Opaque,
    NewObject,
    NewList,
    /// Calls the method of this name on its first argument.
    AsMethod(&'static str),
    Map,
    Merge,
    GetMember,
    Promise,
    MakeRequire,
    /// The table of global names.
    Globals,
    TlsOff,
    Probe,
    /// Calls its callback at a later time.
    Later,
    /// PHP's `curl_setopt`.
    SetOption,
    /// Runs a file, or with an option its first argument, in a thread.
    Worker,
    /// `pack` in Perl and PHP.
    Unhex,
}

const HTTP_LIBRARIES: &[&str] = &[
    "requests",
    "httpx",
    "aiohttp",
    "axios",
    "got",
    "ky",
    "superagent",
    "needle",
    "undici",
    "request",
    "http",
    "urllib3",
    "curl_cffi.requests",
    "HTTParty",
    "Faraday",
    "RestClient",
    "Net.HTTP",
    "$",
];

pub fn look_up(path: &str) -> Option<Known> {
    use Known::*;
    let (library, name) = path.rsplit_once('.').unwrap_or(("", path));
    Some(match (library, name) {
        ("child_process" | "shelljs", "exec" | "execSync")
        | ("os", "system" | "popen")
        | ("subprocess" | "commands", "getoutput" | "getstatusoutput") => Shell,
        ("asyncio", "create_subprocess_shell")
        | ("execa", "execaCommand" | "execaCommandSync")
        | ("Bun" | "bun" | "zx", "$")
        | ("IO", "popen") => Shell,
        ("", "system" | "shell_exec" | "passthru" | "popen" | "proc_open" | "qx")
        | ("Open3", _) => Shell,
        ("child_process", "spawn" | "spawnSync" | "execFile" | "execFileSync")
        | ("subprocess", "run" | "call" | "check_call" | "check_output" | "Popen") => Spawn,
        ("asyncio", "create_subprocess_exec")
        | ("pty" | "pexpect" | "Process", "spawn")
        | ("Bun", "spawn" | "spawnSync")
        | ("exec", "Command" | "CommandContext") => Spawn,
        ("execa", "execa" | "execaSync")
        | ("", "execa" | "cross-spawn" | "spawn")
        | ("Deno", "Command")
        | ("os", "execv" | "execvp" | "execl" | "execlp" | "startfile") => Spawn,
        ("", "eval" | "exec" | "instance_eval" | "class_eval" | "module_eval")
        | (
            "vm",
            "runInThisContext" | "runInNewContext" | "runInContext" | "Script" | "compileFunction",
        )
        | ("scriptblock", "Create") => Eval,
        ("", "Function" | "AsyncFunction") | ("Object", "constructor") => Compile,
        ("pickle" | "cPickle" | "dill" | "marshal", "loads" | "load") => Unpickle,
        ("", "require" | "__import__")
        | ("importlib", "import_module")
        | ("process.mainModule" | "module", "require")
        | ("process", "getBuiltinModule") => Import,
        ("runpy", "run_path")
        | ("child_process", "fork")
        | ("importlib.util", "spec_from_file_location")
        | ("ctypes", "CDLL")
        | ("", "load" | "execfile" | "include" | "include_once" | "require_once") => RunFile,

        (
            "",
            "fetch" | "axios" | "got" | "ky" | "request" | "needle" | "ofetch" | "importScripts"
            | "EventSource",
        )
        | ("navigator", "sendBeacon") => Http,
        ("urllib.request" | "urllib2" | "urllib", "urlopen" | "Request")
        | ("URI", "open")
        | ("LWP.Simple", "get") => Http,
        ("http.client" | "httplib", "HTTPConnection" | "HTTPSConnection")
        | ("smtplib", "SMTP" | "SMTP_SSL")
        | ("ftplib", "FTP" | "FTP_TLS")
        | ("", "WebSocket" | "curl_init") => Http,
        ("WebSocket", "WebSocket")
        | ("websocket", "create_connection" | "WebSocketApp")
        | ("websockets", "connect")
        | ("socket.io-client", "io")
        | ("http2", "connect")
        | ("nodemailer", "createTransport")
        | ("Net.HTTP" | "Net.HTTP.Post" | "Net.HTTP.Put", "new" | "start") => Http,
        (
            _,
            "get" | "post" | "put" | "patch" | "delete" | "head" | "request" | "stream" | "fetch"
            | "ajax" | "Get" | "Post" | "PostForm" | "NewRequest" | "post_form" | "get_response",
        ) if HTTP_LIBRARIES.contains(&library) => Http,
        (
            _,
            "Session" | "session" | "Client" | "AsyncClient" | "ClientSession" | "PoolManager"
            | "create" | "extend",
        ) if HTTP_LIBRARIES.contains(&library) => Client,
        ("urllib.request", "build_opener") | ("LWP.UserAgent" | "HTTP.Tiny", "new") => Client,
        ("urllib.request" | "urllib", "urlretrieve") | ("wget", "download") | ("", "getstore") => {
            Download
        }
        ("net" | "tls", "connect" | "createConnection" | "Dial")
        | ("socket", "create_connection")
        | ("asyncio", "open_connection")
        | ("TCPSocket", "new" | "open") => Connect,
        ("", "fsockopen")
        | ("IO.Socket.INET", "new")
        | ("telnetlib", "Telnet")
        | ("", "sockaddr_in") => Connect,
        ("socket", "socket")
        | ("net", "Socket")
        | ("dgram", "createSocket")
        | ("", "XMLHttpRequest") => Socket,
        ("dns" | "dns.resolver", "lookup" | "resolve" | "resolve4" | "resolveTxt" | "query")
        | ("socket", "gethostbyname" | "getaddrinfo") => Resolve,

        (
            "fs",
            "readFile" | "readFileSync" | "createReadStream" | "openAsBlob" | "readJson"
            | "readJsonSync",
        )
        | ("Deno", "readTextFile" | "readTextFileSync" | "readFile")
        | ("Bun", "file") => Read,
        ("File" | "IO", "read" | "readlines" | "binread")
        | ("os" | "ioutil", "ReadFile" | "Open")
        | ("io.file", "ReadAllText" | "ReadAllBytes")
        | ("", "file_get_contents" | "read_file" | "CURLFile" | "curl_file_create") => Read,
        ("sqlite3", "connect" | "Database")
        | ("", "better-sqlite3")
        | ("dotenv", "dotenv_values") => Read,
        ("fs", "writeFile" | "writeFileSync" | "appendFile" | "appendFileSync" | "outputFile")
        | ("Deno", "writeTextFile" | "writeFile")
        | ("Bun" | "File" | "IO", "write" | "binwrite") => Write,
        ("os" | "ioutil", "WriteFile")
        | ("io.file", "WriteAllText" | "WriteAllBytes")
        | ("", "file_put_contents") => Write,
        (
            "" | "io" | "codecs" | "aiofiles" | "File" | "fs" | "gzip",
            "open" | "openSync" | "fopen",
        ) => Open,
        ("fs", "createWriteStream") | ("os", "Create" | "OpenFile") => OpenForWriting,
        ("tarfile", "open") | ("zipfile", "ZipFile") | ("", "adm-zip") => Archive,
        ("shutil", "unpack_archive") => Unpack,
        ("shutil", "make_archive") => Pack,
        ("shutil", "copy" | "copy2" | "copyfile" | "copytree" | "move")
        | ("fs", "copyFile" | "copyFileSync" | "cpSync" | "cp" | "rename" | "renameSync")
        | ("os", "rename" | "replace")
        | ("", "copy") => Copy,
        ("shutil", "rmtree")
        | ("fs", "rm" | "rmSync")
        | ("FileUtils", "rm_rf")
        | ("os", "RemoveAll") => Delete,
        ("os", "listdir") | ("fs", "readdir" | "readdirSync") => ListFolder,
        ("os", "walk") => Walk,
        ("glob" | "Dir" | "", "glob" | "iglob" | "globSync" | "sync") | ("os", "scandir") => Glob,
        ("path" | "os.path" | "path.posix" | "File" | "filepath", "join" | "resolve" | "Join")
        | ("pathlib", "Path" | "PurePath" | "PosixPath")
        | ("io.path", "Combine") => JoinPath,
        ("os", "homedir" | "UserHomeDir") | ("pathlib.Path" | "Dir", "home") => Home,
        ("os", "tmpdir" | "TempDir")
        | ("tempfile", "gettempdir")
        | ("io.path", "GetTempPath")
        | ("", "sys_get_temp_dir") => TempFolder,
        (
            "tempfile",
            "mktemp" | "mkstemp" | "mkdtemp" | "NamedTemporaryFile" | "TemporaryDirectory",
        )
        | ("fs", "mkdtemp" | "mkdtempSync")
        | ("", "tempnam" | "tmpnam") => TempFile,
        ("path" | "os.path" | "File", "dirname") => Folder,
        ("os", "getenv" | "Getenv" | "LookupEnv")
        | ("", "getenv")
        | ("environment", "GetEnvironmentVariable") => GetEnv,
        ("os", "Environ") | ("environment", "GetEnvironmentVariables") => AllEnv,
        ("dotenv", "load_dotenv" | "config") => LoadEnvFile,
        ("", "input" | "raw_input" | "gets") => Input,
        ("keyring" | "keytar", "get_password" | "getPassword" | "findCredentials") => Keychain,
        ("browser_cookie3" | "pycookiecheat" | "rookiepy", _) => BrowserCookies,

        ("base64", "b64decode" | "urlsafe_b64decode" | "standard_b64decode" | "decodebytes")
        | ("binascii", "a2b_base64")
        | ("", "atob" | "base64_decode" | "decode_base64") => Decode("base64"),
        ("Base64", "decode64" | "strict_decode64")
        | ("convert", "FromBase64String")
        | ("base64.StdEncoding" | "base64.URLEncoding", "DecodeString") => Decode("base64"),
        ("bytes" | "bytearray", "fromhex")
        | ("binascii", "unhexlify" | "a2b_hex")
        | ("base64", "b16decode")
        | ("", "hex2bin")
        | ("hex", "DecodeString") => Decode("hex"),
        ("base64", "b32decode") => Decode("base32"),
        ("base64", "b85decode" | "a85decode") => Decode("base85"),
        ("", "str_rot13") => Decode("rot13"),
        ("", "decodeURIComponent" | "unescape") | ("urllib.parse", "unquote") => Decode("percent"),
        ("Buffer", "from") | ("", "Buffer") | ("codecs", "decode" | "encode") => DecodeAs,
        ("String", "fromCharCode" | "fromCodePoint") | ("", "chr" | "char") => Characters,
        ("", "ord") => Ordinal,
        ("", "bytes" | "bytearray" | "Uint8Array") | ("Uint8Array", "from") => Bytes,
        ("", "reversed" | "strrev" | "reverse") => Reverse,
        ("", "sprintf") | ("fmt", "Sprintf") | ("util", "format") => Printf,
        ("JSON", "parse") | ("json", "loads" | "load") => ParseJson,
        ("", "encodeURIComponent")
        | ("JSON", "stringify")
        | ("json", "dumps")
        | ("urllib.parse", "urlencode") => Serialize,
        (
            "",
            "curl_exec" | "str" | "String" | "string" | "byte" | "URL" | "URI" | "list" | "tuple"
            | "sorted" | "vars" | "compile" | "Request",
        )
        | ("util", "promisify")
        | ("Object", "freeze" | "getPrototypeOf")
        | ("Array", "from") => Same,
        (
            "os.path" | "path" | "File",
            "expanduser" | "expandvars" | "abspath" | "realpath" | "normpath" | "normalize"
            | "expand_path",
        )
        | ("URI", "parse")
        | ("url", "fileURLToPath" | "URL") => Same,
        ("Promise", "resolve" | "all")
        | ("textwrap", "dedent")
        | ("strings" | "bytes", "NewReader" | "NewBuffer")
        | ("io", "ReadAll") => Same,
        ("shlex" | "pipes" | "shell-quote" | "Shellwords", "quote" | "join" | "escape")
        | ("", "escapeshellarg")
        | ("urllib.parse", "quote" | "quote_plus") => Quote,
        (
            "",
            "int" | "float" | "len" | "bool" | "Number" | "parseInt" | "parseFloat" | "Boolean"
            | "isinstance" | "hasattr" | "type" | "Date" | "round",
        )
        | ("Math" | "console" | "hashlib" | "hmac" | "logging" | "Date", _) => Opaque,
        (
            "os.path" | "fs",
            "exists" | "existsSync" | "isfile" | "isdir" | "getsize" | "stat" | "statSync",
        )
        | ("jwt" | "jsonwebtoken", "encode" | "sign")
        | ("crypto", "sign" | "createHmac" | "createPublicKey") => Opaque,
        ("", "dict" | "Map" | "FormData" | "form-data" | "URLSearchParams" | "Headers")
        | ("Object", "fromEntries") => NewObject,
        ("", "Set" | "set" | "Blob") | ("io", "BytesIO" | "StringIO") => NewList,
        ("Object", "entries") => AsMethod("entries"),
        ("Object", "values") => AsMethod("values"),
        ("Object", "keys") => AsMethod("keys"),
        ("shlex", "split") => AsMethod("split"),
        ("", "map" | "filter") => Map,
        ("Object", "assign") => Merge,
        ("", "getattr") | ("Reflect", "get") => GetMember,
        ("", "Promise") => Promise,
        ("", "globals") => Globals,
        ("module", "createRequire") => MakeRequire,
        ("ssl", "_create_unverified_context") => TlsOff,
        ("shutil" | "which", "which") => Probe,
        ("", "setInterval" | "setTimeout" | "setImmediate")
        | ("process", "on" | "once")
        | ("atexit", "register")
        | ("threading", "Timer" | "Thread")
        | ("multiprocessing", "Process")
        | ("asyncio", "to_thread") => Later,
        ("" | "worker_threads", "Worker") => Worker,
        ("", "pack") => Unhex,
        ("", "curl_setopt" | "curl_setopt_array") => SetOption,
        _ => return None,
    })
}
