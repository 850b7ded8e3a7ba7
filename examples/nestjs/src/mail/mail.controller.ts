import { Controller, Get } from "@nestjs/common";
import { AppSettings } from "../settings.js";

@Controller("mail")
export class MailController {
  constructor(private readonly settings: AppSettings) {}

  @Get()
  status(): { sender: string; timeout: number } {
    const { sender, timeout } = this.settings.current.mail;
    return { sender, timeout };
  }
}
