# Run ./dev release linux-x64 (or linux-arm64) first. BusyBox is here for the two scripts.
FROM scratch AS program-amd64
COPY dist/linux-x64/ /
FROM scratch AS program-arm64
COPY dist/linux-arm64/ /
FROM program-$TARGETARCH AS program

FROM busybox:1.37-musl
COPY --from=program /platen /usr/bin/
COPY --from=program /licences /usr/share/doc/platen
COPY packaging/serve.sh packaging/health.sh /usr/libexec/platen/
RUN mkdir -p /var/lib/platen && chown 999:999 /var/lib/platen
USER 999:999
WORKDIR /var/lib/platen
VOLUME /var/lib/platen
# HTTP beyond loopback needs PLATEN_TOKEN; without it the server says so and stops.
ENV PLATEN_LISTEN=0.0.0.0:9100 PLATEN_HTTP=0.0.0.0:9180
EXPOSE 9100 9180
HEALTHCHECK CMD ["/usr/libexec/platen/health.sh"]
CMD ["/usr/libexec/platen/serve.sh"]
