// The adapter comes first, as an ES module then loads NestJS through it.
import { serve, XmlBody, XmlInterceptor } from 'xmlbind/nest';
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  Body,
  Controller,
  Get,
  Module,
  Post,
  Query,
  Req,
  Res,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, RouteConfig, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { serve as servePlugin } from 'xmlbind/fastify';
import { announce, feed, feeds, Order, place, soap } from './orders.js';

@Controller()
@UseInterceptors(new XmlInterceptor())
class Orders {
  @Post('orders')
  create(@XmlBody() order: Order): Order {
    return place(order);
  }

  @Post('small')
  @RouteConfig({ own: true })
  small(@XmlBody(Order, { limits: { maxBytes: 40 } }) order: Order): string[] {
    return order.items;
  }

  @Post('guarded')
  @UseGuards({ canActivate: () => false })
  guarded(@XmlBody() order: Order): Order {
    return order;
  }

  @Post('json')
  json(@Body() body: unknown): unknown {
    return body;
  }

  @Get('feed')
  feed(@Query('failing') failing?: string): Order {
    return feed(failing !== undefined);
  }

  @Get('feeds')
  feeds(): object {
    return feeds();
  }
}

@Controller()
class Soap {
  @Post('soap')
  call(@Req() request: IncomingMessage, @Res() response: ServerResponse): Promise<void> {
    return serve(soap)(request, response);
  }
}

@Module({ controllers: [Orders, Soap] })
class OnExpress {}

@Module({ controllers: [Orders] })
class OnFastify {}

async function onFastify(): Promise<NestFastifyApplication> {
  const app = await NestFactory.create<NestFastifyApplication>(OnFastify, new FastifyAdapter());
  await app.register(servePlugin(soap), { prefix: '/soap' });
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRequest', async (request, reply) => {
      reply.header('x-own', String('own' in request.routeOptions.config));
    });
  return app;
}

async function main(): Promise<void> {
  const app = await (process.argv[2] === 'fastify' ? onFastify() : NestFactory.create(OnExpress));
  app.useGlobalPipes(new ValidationPipe({ transform: true }));
  announce(await app.listen(0, '127.0.0.1'));
}
void main();
