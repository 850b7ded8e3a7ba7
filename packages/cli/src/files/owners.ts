// The JSON, YAML, TOML and properties files of other programs. A `${...}` in them is that program's, and plain text to us.

import { resolve } from "node:path";
import { withoutEnding } from "@ini/config/internal";
import { endsLike } from "@ini/parser/internal";

const FILES = `package.json package-lock.json npm-shrinkwrap.json pnpm-*.yaml .yarnrc.yml tsconfig*.json jsconfig*.json
  deno.json{,c} composer.json renovate.json{,5} turbo.json nx.json angular.json .releaserc* .release-it.* .mcp.json
  .vscode/*.json *.code-workspace {Code,VSCodium,Cursor}/User/*.json .zed/*.json {,.}devcontainer.json CMake*Presets.json
  {,docker-}compose{,[._-]*}.{yaml,yml} docker-stack*.{yaml,yml} .github/{,*/,*/*/}*.{yaml,yml} action.{yaml,yml}
  *.gitlab-ci.yml .circleci/*.yml .travis.yml {,.}appveyor.yml azure-pipelines*.{yaml,yml} bitbucket-pipelines.yml
  .drone.yml buildspec*.{yaml,yml} cloudbuild*.{yaml,yml} {,.}goreleaser.{yaml,yml} Taskfile*.{yaml,yml}
  serverless*.{yaml,yml} Chart.yaml kustomization.{yaml,yml} skaffold.yaml Pulumi*.yaml electron-builder.*
  Cargo.toml pyproject.toml Pipfile netlify.toml log4j*.properties gradle.properties
  src/{main,test}/resources/{,*/}*.{yaml,yml,properties}`;

// CloudFormation's templates, Kubernetes' manifests and Spring's files have no names of their own.
const TEMPLATE = /^\s*"?(?:AWSTemplateFormatVersion"?\s*:|Type"?\s*:\s*["']?AWS::)/m;
const MANIFEST = [/^apiVersion:/m, /^kind:/m];
const SPRING = /^spring[:.]/m;

/** Whether a file is another program's, by its path or its text. */
export function isAnothers(file: string, text: string): boolean {
  const path = withoutEnding(resolve(file).replaceAll("\\", "/").toLowerCase());
  return (
    endsLike(path, FILES) ||
    TEMPLATE.test(text) ||
    SPRING.test(text) ||
    MANIFEST.every((each) => each.test(text))
  );
}
