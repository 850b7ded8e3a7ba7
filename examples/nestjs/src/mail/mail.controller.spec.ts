import { afterAll, expect, test } from "@jest/globals";
import { Test } from "@nestjs/testing";
import { settings } from "../settings.js";
import { MailController } from "./mail.controller.js";
import { MailModule } from "./mail.module.js";

const undo = settings.override({ mail: { sender: "test@example.com" } });
afterAll(undo);

test("the status shows the sender and the default timeout", async () => {
  const module = await Test.createTestingModule({ imports: [MailModule] }).compile();

  expect(module.get(MailController).status()).toEqual({ sender: "test@example.com", timeout: 10_000 });
});
