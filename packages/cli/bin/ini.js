#!/usr/bin/env node
// The command has to exist before the first build, when package managers link it.
import "../dist/ini.js";
