// Recognizes other programs' JSON, YAML, TOML and properties files. A `${...}` in them is not ours to interpolate.

import { resolve } from "node:path";
import { stripCopySuffix } from "@ini/config/internal";
import { endsWithGlob } from "@ini/parser/internal";

const FILES = `package.json package-lock.json npm-shrinkwrap.json pnpm-*.yaml .yarnrc.yml tsconfig*.json jsconfig*.json
  deno.json{,c} composer.json renovate.json{,5} turbo.json nx.json angular.json .releaserc* .release-it.* .mcp.json
  .vscode/*.json *.code-workspace {Code,VSCodium,Cursor}/User/*.json .zed/*.json {,.}devcontainer.json CMake*Presets.json
  {,docker-}compose{,[._-]*}.{yaml,yml} docker-stack*.{yaml,yml} .github/{,*/,*/*/}*.{yaml,yml} action.{yaml,yml}
  *.gitlab-ci.yml .circleci/*.yml .travis.yml {,.}appveyor.yml azure-pipelines*.{yaml,yml} bitbucket-pipelines.yml
  .drone.yml buildspec*.{yaml,yml} cloudbuild*.{yaml,yml} {,.}goreleaser.{yaml,yml} Taskfile*.{yaml,yml}
  serverless*.{yaml,yml} Chart.yaml kustomization.{yaml,yml} skaffold.yaml Pulumi*.yaml electron-builder.*
  Cargo.toml pyproject.toml Pipfile netlify.toml log4j*.properties gradle.properties
  src/{main,test}/resources/{,*/}*.{yaml,yml,properties}`;

// CloudFormation templates, Kubernetes manifests and Spring files have no fixed names, so match their content.
const TEMPLATE = /^\s*"?(?:AWSTemplateFormatVersion"?\s*:|Type"?\s*:\s*["']?AWS::)/m;
const MANIFEST = [/^apiVersion:/m, /^kind:/m];
const SPRING = /^spring[:.]/m;

/** Whether a file belongs to another program, judging by its path or its text. */
export function isThirdParty(file: string, text: string): boolean {
  const path = stripCopySuffix(resolve(file).replaceAll("\\", "/").toLowerCase());
  if (endsWithGlob(path, FILES)) return true;
  return TEMPLATE.test(text) || SPRING.test(text) || MANIFEST.every((each) => each.test(text));
}
