//! The async reader and writer, over an in-memory pipe and a loopback socket.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::Poll;

use arborxml::tokio::{AsyncReader, AsyncWriter};
use arborxml::{ErrorKind, FromXml, ParseOptions, Reader, Result, ToXml, Token, WriteOptions};
use futures_core::Stream;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, DuplexStream, duplex};
use tokio::net::{TcpListener, TcpStream};

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml("message")]
struct Message {
    #[xml(attr)]
    id: u32,
    body: String,
}

fn message(id: u32) -> Message {
    Message { id, body: format!("é <{id}> 😀") }
}

/// A pipe that holds one byte at a time.
fn trickle(bytes: impl Into<Vec<u8>>) -> DuplexStream {
    let (mut sender, receiver) = duplex(1);
    let bytes = bytes.into();
    tokio::spawn(async move { sender.write_all(&bytes).await });
    receiver
}

/// Polls a future once and drops it, as a `select!` does with the branch that loses.
async fn once<F: Future>(future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    let polled = poll_fn(|context| Poll::Ready(future.as_mut().poll(context))).await;
    tokio::task::yield_now().await;
    match polled {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}

macro_rules! cancelled_until_done {
    ($future:expr) => {
        loop {
            if let Some(output) = once($future).await {
                break output.unwrap();
            }
        }
    };
}

#[tokio::test]
async fn tokens_are_those_of_the_blocking_reader() {
    let text = "\u{FEFF}<?xml version='1.0'?><!DOCTYPE r [<!ENTITY e '<b/>'>]>\r\n\
        <r xmlns='u' k='&lt;'>😀&e;<![CDATA[]]]]><!--c--><?p d?></r>";
    let wide = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [text.as_bytes().to_vec(), wide] {
        let mut blocking = Reader::new(&bytes[..]);
        let mut reader = AsyncReader::new(trickle(bytes.clone()));
        while let Some(expected) = blocking.next_token().unwrap() {
            assert_eq!(reader.next_token().await.unwrap(), Some(expected));
            assert_eq!(reader.position(), blocking.position());
        }
        assert_eq!(reader.next_token().await.unwrap(), None);
    }
}

#[tokio::test]
async fn values_are_a_stream_that_goes_on_after_a_misfit_and_ends_after_an_error() {
    let mut reader = AsyncReader::new(trickle("<r><g><n>1</n></g><n>x</n><n>3</n><n>4"));
    let mut values = reader.values::<u8>("//n").unwrap();
    let mut seen = Vec::new();
    while let Some(value) = poll_fn(|context| Pin::new(&mut values).poll_next(context)).await {
        seen.push(value.map_err(|error| error.kind()));
    }
    assert_eq!(seen, [Ok(1), Err(ErrorKind::Mapping), Ok(3), Err(ErrorKind::Syntax)]);
}

#[tokio::test]
async fn an_endless_record_is_refused_at_the_limit() {
    let source = AsyncReadExt::chain(&b"<r><n>"[..], tokio::io::repeat(b'x'));
    let mut reader = AsyncReader::with_options(source, &ParseOptions::new().max_token(1000));
    let record = reader.records("r>n").unwrap().next().await.unwrap();
    assert_eq!(record.unwrap_err().kind(), ErrorKind::Limit);
}

#[tokio::test]
async fn cancelling_a_read_at_every_byte_loses_nothing() {
    let messages = [1, 2, 3].map(|id| arborxml::to_string(&message(id)).unwrap()).concat();
    let mut reader = AsyncReader::new(trickle(format!("<s><x><y/></x>{messages}</s>")));
    cancelled_until_done!(async { reader.next_token().await.map(drop) });
    cancelled_until_done!(async { reader.next_token().await.map(drop) });
    cancelled_until_done!(reader.skip_element());
    assert_eq!(cancelled_until_done!(reader.next_value()), Some(message(1)));
    let second = cancelled_until_done!(async { reader.values("s>message")?.next().await.unwrap() });
    assert_eq!(message(2), second);
    for _ in 0..25 {
        assert!(once(reader.next_element()).await.is_none());
    }
    let token = reader.next_token().await.unwrap();
    assert!(matches!(token, Some(Token::Start(tag)) if tag.attribute("id") == Some("3")));
    assert_eq!(message(3), cancelled_until_done!(reader.read_value()));
}

#[tokio::test]
async fn cancelling_a_write_neither_loses_nor_repeats() {
    let (sender, mut receiver) = duplex(500);
    let received = tokio::spawn(async move {
        let mut text = String::new();
        receiver.read_to_string(&mut text).await.map(|_| text)
    });
    let messages: Vec<_> = (0..2_000).map(message).collect();
    let mut writer = AsyncWriter::new(sender);
    let mut cancellations = 0;
    for message in &messages {
        while once(writer.value(message)).await.transpose().unwrap().is_none() {
            cancellations += 1;
        }
    }
    cancelled_until_done!(writer.flush());
    drop(writer);
    assert!(cancellations > 0, "the writer must wait for a slow sink");
    assert!(received.await.unwrap().unwrap() == arborxml::to_string(&messages).unwrap());
}

#[tokio::test]
async fn finish_reports_an_open_element_and_a_closed_pipe() {
    let mut writer = AsyncWriter::new(Vec::new());
    writer.start("a").await.unwrap();
    assert_eq!(writer.finish().await.unwrap_err().kind(), ErrorKind::Output);
    let mut writer = AsyncWriter::new(duplex(1).0);
    writer.text_element("a", "1").await.unwrap();
    assert_eq!(writer.finish().await.unwrap_err().kind(), ErrorKind::Io);
}

/// One end of a conversation in the manner of XMPP, in which each waits for the other.
struct Peer<R, W> {
    reader: AsyncReader<R>,
    writer: AsyncWriter<W>,
}

impl<R: AsyncRead + Unpin, W: AsyncWrite + Unpin> Peer<R, W> {
    fn new(source: R, sink: W) -> Self {
        let writer = AsyncWriter::with_options(sink, &WriteOptions::new().declaration(true));
        Self { reader: AsyncReader::new(source), writer }
    }

    async fn send_header(&mut self) -> Result<()> {
        self.writer.start("stream:stream").await?;
        self.writer.attribute("xmlns:stream", "urn:streams").await?;
        self.writer.flush().await
    }

    async fn await_header(&mut self) -> Result<()> {
        while !matches!(self.reader.next_token().await?.unwrap(), Token::Start(_)) {}
        assert_eq!(self.reader.depth(), 1);
        Ok(())
    }

    async fn send(&mut self, message: Message) -> Result<()> {
        self.writer.value(&message).await?;
        self.writer.flush().await
    }

    fn restart(&mut self) -> Result<()> {
        self.reader.restart();
        self.writer.restart()
    }

    async fn be_client(mut self) -> Result<()> {
        for id in [10, 20] {
            if id == 20 {
                self.restart()?;
            }
            self.send_header().await?;
            self.await_header().await?;
            self.send(message(id)).await?;
            assert_eq!(self.reader.next_value().await?, Some(message(id + 1)));
        }
        self.writer.end().await?;
        self.writer.finish().await?.write_all(b"\x16\x03\xFF").await?;
        Ok(())
    }

    async fn be_server(mut self) -> Result<Vec<u8>> {
        for round in 0..2 {
            if round == 1 {
                self.restart()?;
            }
            self.await_header().await?;
            self.send_header().await?;
            let request: Message = self.reader.values("*>message")?.next().await.unwrap()?;
            self.send(message(request.id + 1)).await?;
        }
        self.reader.skip_element().await?;
        let mut rest = self.reader.unread_bytes()?;
        self.reader.into_inner().read_to_end(&mut rest).await?;
        Ok(rest)
    }
}

async fn converse(
    client: impl AsyncRead + AsyncWrite + Send + 'static,
    server: impl AsyncRead + AsyncWrite + Send + 'static,
) {
    let (client, server) = (tokio::io::split(client), tokio::io::split(server));
    // Spawning shows that the futures are `Send`.
    let client = tokio::spawn(Peer::new(client.0, client.1).be_client());
    let server = tokio::spawn(Peer::new(server.0, server.1).be_server());
    client.await.unwrap().unwrap();
    assert_eq!(server.await.unwrap().unwrap(), b"\x16\x03\xFF");
}

#[tokio::test]
async fn a_stream_restarts_over_a_pipe_a_byte_at_a_time() {
    let (client, server) = duplex(1);
    converse(client, server).await;
}

#[tokio::test]
async fn a_stream_restarts_over_a_loopback_socket_a_byte_at_a_time() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    let (server, _) = listener.accept().await.unwrap();
    client.set_nodelay(true).unwrap();
    // The client's bytes pass a pipe of one byte, so each is sent by itself.
    let (near, mut far) = duplex(1);
    tokio::spawn(async move {
        tokio::io::copy_bidirectional_with_sizes(&mut far, &mut client, 1, 1).await
    });
    converse(near, server).await;
}
