// The adapter comes first, as an ES module then loads NestJS through it.
import { serve, XmlBody, XmlInterceptor } from 'xmlbind/nest';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { createInflate } from 'node:zlib';
import {
  All,
  Body,
  Controller,
  Get,
  Header,
  Module,
  Post,
  Query,
  Req,
  Res,
  StreamableFile,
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

  @Post('atom')
  @Header('content-type', 'application/atom+xml')
  atom(@XmlBody() order: Order): Order {
    return order;
  }

  @Post('stream')
  stream(@XmlBody() order: Order): StreamableFile {
    return new StreamableFile(Readable.from(order.items.map(() => 'a,b')), { type: 'text/csv' });
  }

  @Get('one')
  one(): Order {
    return Object.assign(new Order(), { id: 7, items: ['é'] });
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
  @All(['soap', 'api/soap'])
  call(@Req() request: IncomingMessage, @Res() response: ServerResponse): Promise<void> {
    return serve(soap)(request, response);
  }
}

@Module({ controllers: [Orders, Soap] })
class OnExpress {}

@Module({ controllers: [Orders] })
class OnFastify {}

async function onFastify(): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({ bodyLimit: 3 * 2 ** 20 });
  const app = await NestFactory.create<NestFastifyApplication>(OnFastify, adapter);
  for (const prefix of ['/soap', '/api/soap']) await app.register(servePlugin(soap), { prefix });
  // As a compression plugin does.
  adapter
    .getInstance()
    .addHook('preParsing', async (request, _reply, payload) =>
      request.headers['content-encoding'] === 'deflate' ? payload.pipe(createInflate()) : payload,
    );
  adapter
    .getInstance()
    .addContentTypeParser('application/taken+xml', { parseAs: 'string' }, (_request, body, done) =>
      done(null, body),
    );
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
