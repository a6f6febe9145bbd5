FROM debian:bookworm-slim AS build
COPY . /src
RUN /src/dev package

FROM debian:bookworm-slim
RUN --mount=from=build,source=/src/dist,target=/dist \
    apt-get update && apt-get install -y --no-install-recommends /dist/*.deb \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --user-group --create-home --home-dir /var/lib/platen platen
USER platen
WORKDIR /var/lib/platen
VOLUME /var/lib/platen
# HTTP beyond loopback needs PLATEN_TOKEN; without it the server says so and stops.
ENV PLATEN_LISTEN=0.0.0.0:9100 PLATEN_HTTP=0.0.0.0:9180
EXPOSE 9100 9180
HEALTHCHECK CMD ["platen", "ctl"]
CMD ["/usr/libexec/platen/serve"]
