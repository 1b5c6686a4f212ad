id: code/credential-path
category: security
severity: info
confidence: medium
summary: Code names a folder of cloud or SSH credentials, or the system's credential store.
why: It is a capability. It becomes an error when the content reaches the network.
fix: Take the one key that is needed from an environment variable.
cwe: [522]
match:
  - contains: [/.ssh, '".ssh', "'.ssh", /.aws, '".aws', "'.aws", /.gnupg, /.kube, /.azure, config/gcloud, /.netrc, eychain, keytar, CredentialManager]
    languages: [javascript, typescript, tsx, python, shell, powershell, batch, ruby, perl, php, go]
    once: true
    message: This names a place where credentials are kept.
flagged:
  - a.js: const folder = path.join(home, ".aws");
clean:
  - a.js: const region = config.aws.region;
